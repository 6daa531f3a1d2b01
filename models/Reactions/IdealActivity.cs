using Fitting.Modelling;

namespace Fitting.Models.Reactions;

/// <summary>a = x.</summary>
internal sealed class IdealActivity : ActivityModel
{
    public override string Name => "ideal";

    public override string Title => "ideal mixing";

    public override ModelNotation Notation => new(["$$a = x$$"]);

    public override ActivityCurve At(double t, double p, Species species, Species? diluent) => new Curve(t, p, species);

    private sealed class Curve(double t, double p, Species species) : ActivityEquation(t, p, species)
    {
        protected override T Evaluate<T>(PureFluids<T> fluids, T x, ReadOnlySpan<T> parameters) => T.Log(x);
    }
}
