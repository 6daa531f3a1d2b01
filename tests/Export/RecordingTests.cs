using Fitting.Models.Export;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;

namespace Fitting.Tests.Export;

public class RecordingTests
{
    private static double At(Routine routine, params double[] arguments) =>
        new TermEvaluator(_ => double.NaN).Evaluate(routine.Call([.. arguments.Select(value => (Term)value)]));

    [Fact]
    public void Branch_BecomesAnIfInsideItsLabel_AndOneOnAValueIsRefused()
    {
        Term recorded = Tape.Record(() =>
        {
            Symbol t = Draft.T;
            return 2 * Recorded.Labelled(Recorded.IsLess(t, 5) ? t : 5, "least");
        });

        Assert.Equal(2 * Term.If(Draft.T < 5, Draft.T, 5).Named("least"), recorded);
        Assert.Throws<NotSupportedException>(() => Tape.Record(() => ((Symbol)Draft.T).Value < 5 ? 1 : 2));
    }

    [Fact]
    public void HighestPressure_LiesWithinTheReachOfWater() =>
        Assert.All(Enumerable.Range(0, 400).Select(k => 273.15 * Math.Pow(1.009, k)), t =>
            Assert.True(Iapws95.Covers(t, At(WaterRoutines.HighestPressure, t)), Invariant($"{t} K"))
        );

    [Fact]
    public void MayUnmix_HoldsWhereverABrineDoes_ButNotInADeepOne()
    {
        var unmixed = (
            from celsius in Enumerable.Range(0, 41).Select(k => 25.0 * k)
            from p in Enumerable.Range(0, 36).Select(k => Math.Pow(1.275, k))
            from x in (double[])[1e-4, 0.01, 0.05, 0.1, 0.12, 0.15, 0.2, 0.3, 0.5, 0.7]
            where BrinePhases.State(celsius, p, x) != BrineState.OneFluid
            select (T: celsius + 273.15, p, x)
        ).ToList();

        Assert.NotEmpty(unmixed);
        Assert.DoesNotContain(unmixed, state => At(BrineRoutines.MayUnmix, state.T, state.p, state.x) != 1);
        Assert.Equal(0, At(BrineRoutines.MayUnmix, 973.15, 5000, 0.2));
    }

    [Fact]
    public void StepsOfTheWorkbook_FindTheDensityOfWater()
    {
        var random = new Random(1);
        for (int k = 0; k < 150; k++)
        {
            // Every third state is close to the critical point, where the steps converge slowest.
            double t = k % 3 == 0 ? 647.2 + 30 * random.NextDouble() : 273.15 + 1200 * Math.Pow(random.NextDouble(), 2);
            double p = k % 3 == 0 ? 200 + 120 * random.NextDouble() : 0.01 * Math.Pow(2e6, random.NextDouble());
            double found = new TermEvaluator(leaf => leaf.Name == "T" ? t : p).Evaluate(WaterRoutines.Density.Body!);

            Assert.True(Math.Abs(found / Water.Density(t, p) - 1) < 1e-10, Invariant($"{found} at {t} K, {p} bar"));
        }
    }
}
