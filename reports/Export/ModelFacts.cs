using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Portable;
using Fitting.Results;

namespace Fitting.Reports.Export;

/// <summary>What every exported file says of its model and of where the coefficients come from.</summary>
internal sealed class ModelFacts(PortableModel model)
{
    private readonly FitResult? result = model.Fitted.Result;

    public ModelInfo Info { get; } = model.Fitted.Model.Info;

    public string Origin =>
        result is null
            ? $"The published coefficients, exported by solfit {new Provenance().Version}."
            : $"The fit '{result.Name}', made by solfit {result.Provenance.Version}.";

    /// <summary>A formula is among the equations already.</summary>
    public IEnumerable<string> Settings =>
        Info.Options.Where(option => option.Key != Info.Id).Select(option => $"{option.Key} = {option.Value}");

    /// <summary>The sources of the rows, and then who else is owed credit for them.</summary>
    public IEnumerable<string> Data =>
        Inputs
            .Select(input => input.Citation ?? input.Name)
            .Concat(Inputs.Select(input => input.Credit).OfType<string>())
            .Distinct();

    /// <summary>Without their advice, which was for whoever made the fit.</summary>
    public IEnumerable<string> Warnings =>
        (result?.Warnings ?? []).Select(Supplements.ReaderText.WithoutAdvice).Where(text => text.Length > 0);

    /// <summary>The model's own unit or, for a formula's column, that of the table that it was fitted to.</summary>
    public static string UnitOf(PortableModel model, string name, string declared) =>
        declared.Length > 0 ? declared : Pages.Quantities.UnitOf(model.Fitted.Result, name);

    /// <summary>What goes with every prediction.</summary>
    public IEnumerable<string> Cautions =>
        result?.Status == FitStatus.NotConverged ? [$"the fit did not converge: {result.Reason}"] : [];

    public IEnumerable<(ParameterInfo Info, double Value)> Coefficients => Info.Parameters.Zip(model.Fitted.Parameters);

    public IEnumerable<string> Observables =>
        model.Outputs.Where(output => output.Observable.Standard).Select(output => output.Observable.Name);

    private IEnumerable<InputRecord> Inputs => Lineage(result).SelectMany(fit => fit.Provenance.Inputs);

    public bool IsFixed(string coefficient) => result?[coefficient].Fixed == true;

    private static IEnumerable<FitResult> Lineage(FitResult? fit) => fit is null ? [] : [fit, .. Lineage(fit.Basis)];
}
