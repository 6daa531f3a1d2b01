using Fitting;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Models;
using Fitting.Reports;
using Fitting.Results;

var rows = new StudyDatabase().Select("hunt-manning-2012").Single().Rows;
var model = ModelCatalog.Create("subregular");
FitResult result = Fitter.Fit(new FitProblem("library", model, rows) { Free = ["ws0", "wh0"] });

foreach (ParameterEstimate parameter in result.FreeParameters)
{
    Console.WriteLine(
        FormattableString.Invariant(
            $"{parameter.Name} = {parameter.Value:F0} ± {parameter.StandardError:F0} {parameter.Unit}"
        )
    );
}

double x = new FittedModel(model, result).Predict(Conditions.Of(("T", 1273.15), ("P", 17_500)));
Console.WriteLine(FormattableString.Invariant($"x_SiO2 at 1000 °C and 17.5 kbar: {x:F4}"));
ResultFiles.Write(Path.Combine("out", "library"), result);
