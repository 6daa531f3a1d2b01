using System.Globalization;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>A column by whose labels a fit gave parameters values of their own.</summary>
/// <param name="IsNumeric">Whether it is a condition, whose labels stand for numbers, as 800C does.</param>
internal sealed record LabelledColumn(string Name, IReadOnlyList<string> Labels, bool IsNumeric)
{
    // A label holds 12 digits.
    private const double Rounding = 5e-12;

    public static LabelledColumn[] Of(ModelInfo model) =>
        [
            .. model.Labels.Select(by => new LabelledColumn(
                by.Key,
                by.Value,
                by.Key is "T" or "P" || model.Conditions.Any(c => c.Name == by.Key)
            )),
        ];

    /// <summary>What a label of a condition stands for, in the program's units; NaN if it is no number.</summary>
    public double NumberOf(string label)
    {
        var (unit, factor, offset) = Name switch
        {
            "T" => ("C", 1, Display.ZeroCelsius),
            "P" => ("kbar", 1000, 0),
            _ => ("", 1, 0.0),
        };
        string digits = label.EndsWith(unit, StringComparison.Ordinal) ? label[..^unit.Length] : label;
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? factor * number + offset
            : double.NaN;
    }

    public Term Has(string label)
    {
        Term column = Draft.Variable(Name);
        if (!IsNumeric)
        {
            return column.HasLabel(label);
        }

        double number = NumberOf(label);
        return double.IsNaN(number) ? 0 : new Term(TermKind.Abs, column - number) <= Rounding * Math.Abs(number);
    }

    /// <summary>The value of a parameter for the label at hand; NaN for any other.</summary>
    public Term Choose(string parameter) =>
        Labels
            .Reverse()
            .Aggregate((Term)double.NaN, (otherwise, label) =>
                Term.If(Has(label), Term.Leaf(TermKind.Coefficient, ParameterSplit.NameOf(parameter, label)), otherwise)
            )
            .Named(parameter);
}
