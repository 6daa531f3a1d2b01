using System.Globalization;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Portable;
using Fitting.Results;

namespace Fitting.Models.Export;

/// <summary>
/// Chooses the states at which an exported model is checked: a few in each kind of fluid that it has.
/// </summary>
internal static class CheckStates
{
    /// <summary>The labels of a state follow from a number below this.</summary>
    public const int MostNumbered = 60;

    private const int PerKind = 3;
    private const int MostTried = 40;

    // Published ranges reach to fluids of almost no water.
    private const double MostSolute = 0.15;

    /// <summary>Each with solfit's predictions. None is refused, by solfit or by the guards.</summary>
    public static IReadOnlyList<CheckState> Of(PortableModel model, IEnumerable<Dictionary<string, double>> further)
    {
        IEnumerable<CheckState> Usable(IEnumerable<Dictionary<string, double>> states, int first) =>
            states.Select((state, k) => Predicted(model, state, (first + k) % MostNumbered)).OfType<CheckState>();

        List<CheckState> checks = [];
        foreach (CalibratedRegion kind in Kinds(model))
        {
            checks.AddRange(
                Usable(Enumerable.Range(1, MostTried).Select(k => Within(model, kind, k)), checks.Count).Take(PerKind)
            );
        }

        checks.AddRange(Usable(further, 0));

        // A formula may have values only close to its rows.
        var rows = model.Fitted.Result?.Printing?.CheckValues.Select(check => check.Conditions.ToDictionary()) ?? [];
        checks.AddRange(Usable(rows, 0).Take(Math.Max(0, PerKind - checks.Count)));
        return
        [
            .. checks.DistinctBy(check =>
                string.Join('\n', [.. check.Labels.Values, .. check.Numbers.Values.Select(x => Invariant($"{x:R}"))])
            ),
        ];
    }

    // The calibrated regions; then, for a built-in model, the kinds of fluid that no row has.
    private static IEnumerable<CalibratedRegion> Kinds(PortableModel model)
    {
        ModelInfo info = model.Fitted.Model.Info;
        string[] solutes = [.. info.Conditions.Where(c => c.Default is not null).Select(c => c.Name)];
        string[][] kinds =
            info.Id == Formulas.FormulaModel.Id
                ? []
                :
                [
                    [],
                    .. solutes.Select(name => (string[])[name]),
                    solutes,
                ];
        Interval Span(ConditionInfo condition) =>
            condition.Default is not null ? new(0, Math.Min(MostSolute, condition.Range?.Max ?? 1))
            : Solutes.IsCondition(condition.Name) ? new(0, 1)
            : condition.Name == "T" ? Narrowed(condition.Range, 700, 1300)
            : Narrowed(condition.Range, 1000, 20_000);

        var declared = kinds.Select(present => new CalibratedRegion(
            present,
            info.Conditions.Where(c => !c.Optional && (c.Default is null || present.Contains(c.Name)))
                .ToDictionary(c => c.Name, Span)
        ));
        return model
            .CalibratedRegions.Concat(declared)
            .DistinctBy(region => string.Join('\n', region.Present))
            .DefaultIfEmpty(new([], new Dictionary<string, Interval>()));
    }

    private static Interval Narrowed(Interval? range, double low, double high) =>
        new(Math.Max(low, range?.Min ?? low), Math.Min(high, range?.Max ?? high));

    // Multiples of irrational numbers spread the states evenly, and never along a diagonal.
    private static Dictionary<string, double> Within(PortableModel model, CalibratedRegion region, int k)
    {
        double[] strides = [0.6180339887, 0.4142135624, 0.7320508076, 0.2360679775, 0.6457513111];
        double Value(Interval span, int axis)
        {
            double exact = span.Min + (span.Max - span.Min) * (k * strides[axis % strides.Length] % 1);
            double rounded = double.Parse(Invariant($"{exact:G3}"), CultureInfo.InvariantCulture);
            return span.Contains(rounded) ? rounded : exact;
        }

        return model
            .Inputs.Index()
            .Where(input => region.Spans.ContainsKey(input.Item.Name))
            .ToDictionary(input => input.Item.Name, input => Value(region.Spans[input.Item.Name], input.Index));
    }

    private static CheckState? Predicted(PortableModel model, Dictionary<string, double> given, int number)
    {
        FittedModel fitted = model.Fitted;
        var numbers = model
            .Inputs.Where(input => input.Labels.Count == 0 && !input.Condition.Optional)
            .ToDictionary(
                input => input.Name,
                input => given.GetValueOrDefault(input.Name, input.Condition.Default ?? double.NaN)
            );
        Dictionary<string, string> labels = [];
        List<KeyValuePair<string, double>> marks = [];
        foreach (LabelledColumn column in LabelledColumn.Of(fitted.Model.Info))
        {
            string label = column.Labels[number % column.Labels.Count];
            marks.Add(new(ParameterSplit.NameOf(column.Name, label), 1));
            if (column.IsNumeric)
            {
                numbers[column.Name] = column.NumberOf(label);
            }
            else
            {
                labels[column.Name] = label;
            }
        }

        Conditions state = fitted.Model.OwnConditions(new([.. numbers, .. marks]));
        if (
            numbers.Values.Any(double.IsNaN)
            || fitted.Model.Obstacle(state) is not null
            || fitted.Model.Objection(state, fitted.Parameters) is not null
        )
        {
            return null;
        }

        string[] names =
        [
            .. model.Outputs.Where(output => output.Observable.Standard).Select(output => output.Observable.Name),
        ];
        double[] values = fitted.Model.Predict([.. names.Select(name => new Query(state, name))], fitted.Parameters);
        var check = new CheckState(numbers, labels, names.Zip(values).ToDictionary());
        var evaluator = new TermEvaluator(leaf => model.ValueAt(check, leaf));
        bool isRefused = model.Guards.Any(guard =>
            guard.Kind == GuardKind.Refusal && evaluator.Evaluate(guard.When) == 1
        );
        return isRefused || !values.Any(double.IsFinite) ? null : check;
    }
}
