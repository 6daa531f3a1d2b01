using Fitting.Modelling;

namespace Fitting.Tests.Support;

/// <summary>
/// A plug-in for tests, y = b x, whose setting "fault" makes it misbehave. The test assembly itself is loaded for it.
/// </summary>
public sealed class SyntheticPlugin(IReadOnlyDictionary<string, string> options) : ValueModel
{
    /// <inheritdoc/>
    public override ModelInfo Info { get; } =
        new("synthetic", [new("b", "", null) { Start = 50 }], [new("x", "")], [new("y", "")]) { Options = options };

    /// <inheritdoc/>
    protected override double Evaluate(Query query, ReadOnlySpan<double> p)
    {
        string? fault = options.GetValueOrDefault("fault");
        Thread.Sleep(fault == "slow" ? 20 : 0);
        return fault == "throws" ? throw new InvalidOperationException("out of order")
            : fault == "nan" ? double.NaN
            : p[0] * query.Conditions["x"];
    }
}
