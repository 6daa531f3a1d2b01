using Fitting.Modelling;

namespace MyModels;

/// <summary>A concentration that approaches its equilibrium value at a first-order rate.</summary>
public sealed class RateModel : ValueModel
{
    /// <inheritdoc/>
    public override ModelInfo Info { get; } =
        new(
            "rate",
            Parameters: [new("cEq", "mol/kg", Published: null), new("k", "1/h", Published: null) { Min = 0 }],
            Conditions: [new("t", "h")],
            Observables: [new("c", "mol/kg")]
        );

    /// <inheritdoc/>
    protected override double Evaluate(Query query, ReadOnlySpan<double> p)
    {
        double equilibrium = p[0];
        double rate = p[1];
        return equilibrium * (1 - Math.Exp(-rate * query.Conditions["t"]));
    }
}
