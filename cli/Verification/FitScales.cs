using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>
/// How well a fit knows its own numbers. All of it comes from the rerun, so that a stored result cannot widen the
/// tolerances that it is held to.
/// </summary>
internal sealed class FitScales
{
    /// <summary>
    /// The relative error that another maths library may leave in a model's value or a converted unit.
    /// </summary>
    public const double Rounding = 1e-12;

    private readonly FitResult fit;
    private readonly IReadOnlyList<FitResult> earlier;
    private readonly ILookup<string, RowResult> rowsOf;
    private readonly Dictionary<string, double> roundings;
    private readonly Dictionary<string, double> scatters;

    /// <param name="earlier">The fits of the same bundle from which this one takes values.</param>
    public FitScales(FitResult fit, IReadOnlyList<FitResult> earlier)
    {
        this.fit = fit;
        this.earlier = earlier;
        rowsOf = fit.Rows.ToLookup(row => row.Observable);
        roundings = rowsOf.ToDictionary(rows => rows.Key, RoundingOf);
        scatters = rowsOf.ToDictionary(rows => rows.Key, ScatterOf);

        List<RowResult> fitted = [.. fit.Rows.Where(row => row.Role == Role.Calibration)];
        RoundingShare = fitted
            .Select(row => roundings[row.Observable] / Math.Max(Sigma(row), 1e-4 * roundings[row.Observable]))
            .DefaultIfEmpty(0)
            .Average();
        RoundingOfRss = fitted.Sum(row => row.Weight * Math.Pow(roundings[row.Observable] / StatedSigma(row), 2));
    }

    /// <summary>Rounding as a share of the rows' scatter. It is negligible unless the rows lie on the model.</summary>
    public double RoundingShare { get; }

    /// <summary>The RSS that rounding alone would give.</summary>
    public double RoundingOfRss { get; }

    /// <summary>The relative standard error of a mean over the fit's rows, to within a small factor.</summary>
    public double RelativeError => 1 / Math.Sqrt(Math.Max(1, fit.Statistics?.Count ?? 1));

    /// <summary>
    /// A parameter's standard error; its size if it was fitted and has none; 0 if it was held at a given value.
    /// </summary>
    public double OfParameter(string name) => Math.Max(ErrorIn(fit, name), Inherited(name));

    /// <summary>
    /// The error of a value that an earlier fit of the bundle may have supplied under this name, or 0.
    /// </summary>
    public double Inherited(string name) => earlier.Select(result => ErrorIn(result, name)).DefaultIfEmpty(0).Max();

    /// <summary>A row's standard deviation, in residual units.</summary>
    public double Sigma(RowResult row) => row.Diagnostics?.EffectiveSigma ?? scatters[row.Observable];

    /// <summary>The typical standard deviation of a measurement of this size, in the observable's unit.</summary>
    public double Noise(string observable, double value) =>
        scatters.GetValueOrDefault(observable) * ResidualUnit(observable, value);

    /// <summary>Of a prediction for a row: the row's noise, or the prediction's miss if that is larger.</summary>
    public double OfPrediction(RowResult row, double value) =>
        Math.Max(Sigma(row) * ResidualUnit(row.Observable, value), Math.Abs(value - row.Measured));

    /// <summary>The mean noise of an observable's rows, in its unit.</summary>
    public double MeanNoise(string observable) =>
        rowsOf[observable].Select(row => Noise(observable, row.Measured)).DefaultIfEmpty(0).Average();

    /// <summary>The same relative to the mean size of the measurements, in per cent.</summary>
    public double MeanNoisePercent(string observable)
    {
        double size = rowsOf[observable].Select(row => Math.Abs(row.Measured)).DefaultIfEmpty(0).Average();
        return size > 0 ? 100 * MeanNoise(observable) / size : 0;
    }

    private static double ErrorIn(FitResult result, string name) =>
        result.Parameters.FirstOrDefault(parameter => parameter.Name == name) switch
        {
            { StandardError: { } error } => error,
            { Fixed: false } parameter => Math.Abs(parameter.Value),
            { Fixed: true } when result.Basis is { } basis => ErrorIn(basis, name),
            _ => 0,
        };

    private bool IsAbsolute(string observable) =>
        fit.Method?.Residuals.GetValueOrDefault(observable, ResidualKind.Absolute) is ResidualKind.Absolute or null;

    private double ResidualUnit(string observable, double value) => IsAbsolute(observable) ? 1 : Math.Abs(value);

    private double StatedSigma(RowResult row) => row.Sigma / ResidualUnit(row.Observable, row.Measured) ?? 1;

    private double RoundingOf(IGrouping<string, RowResult> rows)
    {
        double largest = rows.Max(row => Math.Abs(row.Measured));
        return IsAbsolute(rows.Key) && largest > 0 ? Rounding * largest : Rounding;
    }

    // Rows that were only held out, and those of a fit without errors, have no estimate of their noise.
    private double ScatterOf(IGrouping<string, RowResult> rows)
    {
        if (fit.Statistics?.TypicalScatter.TryGetValue(rows.Key, out double scatter) == true)
        {
            return scatter;
        }

        double meanSquare = rows.Average(row => row.Residual * row.Residual) ?? 0;
        return Math.Max(Math.Sqrt(meanSquare), roundings[rows.Key]);
    }
}
