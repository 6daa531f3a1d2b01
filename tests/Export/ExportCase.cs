using System.Globalization;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Export;
using Fitting.Portable;

namespace Fitting.Tests.Export;

/// <summary>A model, and the states at which its exports are held against solfit.</summary>
/// <param name="States">A value is a number, or the text of a label.</param>
internal sealed record ExportCase(string Name, FittedModel Fitted, IReadOnlyList<Dictionary<string, object>> States)
{
    public PortableModel Portable { get; } = PortableModels.Of(Fitted);

    public string[] Observables => [.. Fitted.Model.Info.Observables.Where(o => o.Standard).Select(o => o.Name)];

    /// <summary>What 'predict' gives: NaN where it refuses or has no value, and its notes.</summary>
    public (double[] Values, string[] Notes) Expected(Dictionary<string, object> given)
    {
        Model model = Fitted.Model;
        var numbers = given
            .Where(entry => entry.Value is double)
            .Select(entry => KeyValuePair.Create(entry.Key, (double)entry.Value));
        var labels = given
            .Where(entry => entry.Value is string)
            .ToDictionary(entry => entry.Key, entry => (string)entry.Value);
        var row = new Observation(new(numbers), "", 0)
        {
            Study = labels.GetValueOrDefault("study", ""),
            Labels = labels,
        };
        Conditions state = model.Info.Marked(row);
        if (
            model.Obstacle(state) is not null
            || model.Objection(model.OwnConditions(state), Fitted.Parameters) is not null
        )
        {
            return (Array.ConvertAll(Observables, _ => double.NaN), []);
        }

        state = model.OwnConditions(state);
        double[] values = model.Predict([.. Observables.Select(name => new Query(state, name))], Fitted.Parameters);
        return (
            Array.ConvertAll(values, value => double.IsFinite(value) ? value : double.NaN),
            [.. Fitted.Notes(state)]
        );
    }
}

/// <summary>What an exported file gave at one state.</summary>
/// <param name="Remarks">Its warnings, or the reason for its refusal.</param>
internal sealed record Answer(double[] Values, string Remarks);

/// <summary>Holds answers against solfit's, and keeps the tally.</summary>
/// <param name="excuses">The documented reasons for which an export may have no value where solfit has one.</param>
internal sealed class Agreement(params string[] excuses)
{
    private readonly List<string> faults = [];
    private readonly List<string> lines = [];

    public IReadOnlyList<string> Faults => faults;

    public string Summary => string.Join('\n', lines);

    public void Add(ExportCase export, IReadOnlyList<Answer> answers)
    {
        Assert.Equal(export.States.Count, answers.Count);
        var (agreeing, without, excused, worst) = (0, 0, 0, 0.0);
        foreach (var (state, answer) in export.States.Zip(answers))
        {
            var (expected, notes) = export.Expected(state);
            string where =
                $"{export.Name} at {string.Join(", ", state.Select(entry => string.Create(CultureInfo.InvariantCulture, $"{entry.Key} = {entry.Value}")))}";
            if (
                expected.Any(double.IsFinite)
                && answer.Values.All(double.IsNaN)
                && excuses.Any(answer.Remarks.Contains)
            )
            {
                excused++;
                continue;
            }

            foreach (var (wanted, found) in expected.Zip(answer.Values).Where(pair => !pair.First.Equals(pair.Second)))
            {
                double difference = Math.Abs(found / wanted - 1);
                worst = difference > worst ? difference : worst;
                if (!(difference <= 1e-8))
                {
                    faults.Add(Invariant($"{where}: {found:R}, not {wanted:R}. {answer.Remarks}"));
                }
            }

            bool hasValue = expected.Any(double.IsFinite);
            bool extrapolates = notes.Any(note => note.Contains("extrapolated", StringComparison.Ordinal));
            bool saysSo = answer.Remarks.Contains("extrapolated", StringComparison.Ordinal);
            if (hasValue && (extrapolates != saysSo || (notes.Length > 0 && answer.Remarks.Length == 0)))
            {
                faults.Add($"{where}: it says '{answer.Remarks}', and solfit '{string.Join("; ", notes)}'.");
            }

            (agreeing, without) = hasValue ? (agreeing + 1, without) : (agreeing, without + 1);
        }

        if (agreeing <= excused)
        {
            faults.Add($"{export.Name} has a value at only {agreeing} states.");
        }

        lines.Add(
            Invariant($"{export.Name}: {agreeing} values, to {worst:E0}; {without} without; {excused} only in solfit")
        );
    }
}
