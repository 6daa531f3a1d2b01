using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>
/// The units of one observable's residuals, in which offsets, scatters and the widths of bands are stored, and the
/// plainer ways to read them.
/// </summary>
/// <param name="Unit">The observable's own; it may be empty.</param>
internal sealed record ResidualUnits(string Observable, ResidualKind Kind, string Unit)
{
    // Beyond a factor of 1.5, per cent up and per cent down differ too much to stand for each other.
    private static readonly double LargestInPercent = Math.Log(1.5);

    public bool IsLogarithmic => Kind == ResidualKind.Log;

    /// <summary>For an axis or a caption, such as "ln m_Al" or "y (mol/kg)".</summary>
    public string Name =>
        Kind switch
        {
            ResidualKind.Log => $"ln {Observable}",
            ResidualKind.Relative => $"shares of {Observable}",
            _ => Unit.Length > 0 ? $"{Observable} ({Unit})" : Observable,
        };

    public static ResidualUnits Of(FitResult result, string observable) =>
        new(
            observable,
            result.Method?.Residuals.GetValueOrDefault(observable, ResidualKind.Absolute) ?? ResidualKind.Absolute,
            Quantities.UnitOf(result, observable)
        );

    /// <summary>Whether these amounts read better as factors than in per cent.</summary>
    public bool AreFactors(params IEnumerable<double> amounts) =>
        IsLogarithmic && amounts.Any(amount => Math.Abs(amount) > LargestInPercent);

    /// <summary>An amount in per cent, for residuals that are not plain differences.</summary>
    public double Percent(double amount) => 100 * (IsLogarithmic ? Math.Exp(amount) - 1 : amount);

    /// <summary>A spread within a sentence, such as "0.046 (4.7 %)", "2.2 (a factor of 9.1)" or "0.3 mol/kg".</summary>
    public string Spread(double amount, int digits = 2)
    {
        string number = Numbers.Text(amount, digits);
        if (Kind == ResidualKind.Absolute)
        {
            return Unit is "" or "mole fraction" ? number : $"{number} {Unit}";
        }

        return AreFactors(amount)
            ? $"{number} (a factor of {Numbers.Text(Math.Exp(amount), digits)})"
            : $"{number} ({Numbers.Text(Percent(amount), digits)} %)";
    }
}
