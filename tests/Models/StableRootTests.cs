using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Models.Lanes;

namespace Fitting.Tests.Models;

public class StableRootTests
{
    [Theory]
    [InlineData("subregular")]
    [InlineData("nrtl")]
    public void Solubility_PerturbedSetsNearTheEndPointGapAndMelting_IsTheLowestOfADenseScan(string id)
    {
        var model = (BinaryFluidModel)ModelCatalog.Create(id);
        var system = new BinarySystem(model, model.Info.PublishedValues());
        PhasePoint end = system.EndPoint()!.Value;
        int withRival = 0;
        Seeded.Repeat(150, random =>
        {
            double Slight(double most) => most * random.Between(-1, 1) * Math.Pow(10, random.Between(-4, 0));
            (double T, double P) NearWetMelting(double p) => (system.WetMelting(p)!.Value.T + Slight(60), p);

            double spread = Slight(0.1);
            double[] parameters =
            [
                .. model.Info.PublishedValues().Select(p => p * (1 + spread * random.Between(-2, 2))),
            ];
            (double T, double P)[] states =
            [
                .. Enumerable.Range(0, 5).Select(_ => (end.T + Slight(30), end.P + Slight(1000))),
                .. Enumerable.Range(0, 3).Select(_ => NearWetMelting(random.Between(5000, 9000))),
                .. Enumerable.Range(0, 3).Select(_ => (random.Between(1400, 1800), random.Between(6000, 20_000))),
            ];
            Query[] queries = [.. states.Select(s => new Query(Conditions.Of(("T", s.T), ("P", s.P)), "x_SiO2"))];
            var x = new double[states.Length];
            model.Prepare(queries).Evaluate(parameters, x);

            foreach (var (i, (t, p)) in states.Index())
            {
                bool quartzHasMelted = model.LnQuartz(t, p) >= 0;
                Assert.Equal(quartzHasMelted, double.IsNaN(x[i]));
                if (quartzHasMelted)
                {
                    continue;
                }

                Func<double, double> lnWater = Criterion(model, parameters, t, p);
                double[] scan = [.. Enumerable.Range(0, 2001).Select(k => lnWater(1 / (1 + Math.Exp(8 - 0.007 * k))))];
                Assert.InRange(lnWater(x[i]), double.NegativeInfinity, scan.Min() + 1e-12);

                int minima = Enumerable.Range(1, 1999).Count(k => scan[k] < Math.Min(scan[k - 1], scan[k + 1]));
                withRival += minima > 1 ? 1 : 0;
            }
        });

        Assert.InRange(withRival, 100, int.MaxValue);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(800)]
    [InlineData(-800)]
    public void Exp_BesideALaneOutOfRange_GivesTheSameBits(double odd) => Seeded.Repeat(200, random =>
        {
            Wide x = Wide.Of(_ => random.Between(-30, 30));

            Wide alone = Wide.Exp(x);
            Wide beside = Wide.Exp(Wide.Of(lane => lane == 0 ? odd : x.Lanes[lane]));

            Assert.Equal(Math.Exp(odd), beside.Lanes[0]);
            Assert.All(Enumerable.Range(1, Wide.Count - 1), lane =>
                Assert.Equal(alone.Lanes[lane], beside.Lanes[lane])
            );
        });

    // (G_mix + x ΔG_melt)/(RT (1 − x)), on plain numbers and without the solver.
    private static Func<double, double> Criterion(BinaryFluidModel model, double[] parameters, double t, double p)
    {
        var terms = new Real[model.TermCount];
        model.Terms<Real>(t, p, [.. parameters.Select(value => (Real)value)], terms);
        double lnQuartz = model.LnQuartz(t, p);
        return x =>
        {
            double excess = model.Excess(Scalar.Constant<Real>(x), terms).Value / (Physical.R * t);
            return (x * Math.Log(x) + (1 - x) * Math.Log(1 - x) + excess - x * lnQuartz) / (1 - x);
        };
    }
}
