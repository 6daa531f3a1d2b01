using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.VanLaar;

namespace Fitting.Models.Reactions;

/// <summary>
/// H2O-CO2 after Aranovich and Newton (1999): <see cref="VanLaarModel"/> with the composition unknown.
/// </summary>
internal sealed class VanLaarActivity : ActivityModel
{
    private readonly ModelInfo source = new VanLaarModel().Info;

    public override string Name => source.Id;

    public override string Title => "the van Laar model of Aranovich & Newton (1999)";

    public override IReadOnlyList<ParameterInfo> Parameters =>
        [.. source.Parameters.Select(p => p with { Fixed = true })];

    public override ModelNotation Notation => source.Notation!;

    public override IReadOnlyList<string> Corrections => source.Corrections;

    public override IReadOnlyList<Species> Diluents => [Species.CO2];

    public override IEnumerable<string> Notes(Conditions conditions) =>
        source.Conditions.Any(c => conditions.Find(c.Name) is { } value && c.Range?.Contains(value) == false)
            ? ["the van Laar activity is extrapolated beyond 600-1000 °C and 6-14 kbar"]
            : [];

    public override ActivityCurve At(double t, double p, Species species, Species? diluent) => new Curve(t, p, species);

    // 1 is the species whose activity this is.
    private sealed class Curve(double kelvin, double p, Species species) : ActivityEquation(kelvin, p, species)
    {
        protected override T Evaluate<T>(PureFluids<T> fluids, T x1, ReadOnlySpan<T> parameters)
        {
            var (t, v1, v2) = fluids;
            T x2 = 1 - x1;
            T volume = x1 * v1 + x2 * v2;
            T w = VanLaarModel.W<T>(t, Kbar, parameters);
            T excess = x2 * x2 * w * (v1 * v2 * v2 / (v1 + v2)) / (volume * volume);
            return T.Log(x1) + excess / (Physical.R * t);
        }
    }
}
