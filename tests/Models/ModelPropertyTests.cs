using Fitting.Data;
using Fitting.Derivatives;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

public class ModelPropertyTests
{
    // A reaction has no published set, and has tests of its own.
    public static TheoryData<string> Ids => [.. ModelCatalog.Ids.Except(["reaction"])];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Derivatives_AnyModel_AgreeWithFiniteDifferences(string id) => Seeded.Repeat(8, random =>
        {
            Model model = ModelCatalog.Create(id);
            double[] p = [.. model.Info.PublishedValues().Select(value => value * random.Between(0.999, 1))];
            Conditions state = State(model, random);
            Query[] queries = [.. model.Info.Observables.Where(o => o.Standard).Select(o => new Query(state, o.Name))];
            IPreparedModel prepared = model.Prepare(queries);
            var (values, jacobian) = (new double[queries.Length], new ColumnMatrix(queries.Length, p.Length));
            prepared.Differentiate(p, [.. Enumerable.Range(0, p.Length)], values, jacobian);

            for (int k = 0; k < p.Length; k++)
            {
                // A step that changes the first value by about one part in 100,000.
                double step = Math.Min(1e-5 * Math.Abs(values[0] / jacobian[0, k]), 1e-4 * Math.Max(Math.Abs(p[k]), 1));
                double[] up = new double[values.Length],
                    down = new double[values.Length];
                prepared.Evaluate([.. p.Select((value, j) => j == k ? value + step : value)], up);
                prepared.Evaluate([.. p.Select((value, j) => j == k ? value - step : value)], down);
                for (int i = 0; i < values.Length; i++)
                {
                    Close.Absolute(
                        (up[i] - down[i]) / (2 * step),
                        jacobian[i, k],
                        1e-5 * Math.Abs(jacobian[i, k]) + 1e-12 * Math.Abs(values[i]) / step,
                        model.Info.Parameters[k].Name
                    );
                }
            }
        });

    [Theory]
    [InlineData("subregular", "g0 gT ws0 wsP wh0")]
    [InlineData("nrtl", "alpha b1 b4 b7")]
    [InlineData("density", "A0 A1 A5 B0 C0 D0")]
    [InlineData("evans-salt", "c0 cRho d0 n")]
    [InlineData("van-laar", "A B C")]
    [InlineData("manning-1994", "a b c d e f g")]
    [InlineData("fournier-potter-1982", "A0 A1 B1")]
    [InlineData("fournier-1983", "A0 A1 B1")]
    [InlineData("von-damm-1991", "a b c d e")]
    [InlineData("akinfiev-diamond-2009", "a e V_NaCl V_CO2")]
    [InlineData("dolejs-manning-2010", "a b e")]
    [InlineData("dew-2014", "G_monomer G_dimer S_monomer")]
    public void Fit_SyntheticRows_RecoversKnownParameters(string id, string free) => Seeded.Repeat(3, random =>
        {
            Model model = ModelCatalog.Create(id);
            double[] truth =
            [
                .. model.Info.Parameters.Select(p =>
                    p.Start
                    * (
                        free.Split(' ').Contains(p.Name)
                            ? 1 + (id == "dew-2014" ? 0.002 : 0.02) * random.Between(-1, 1)
                            : 1
                    )
                ),
            ];
            Observation[] rows =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(_ => State(model, random))
                    .Select(state => new Observation(
                        state,
                        model.Info.Observables[0].Name,
                        model.Predict(state, null, truth)
                    )
                    {
                        Study = "synthetic",
                    }),
            ];
            FitResult result = Fitter.Fit(new("synthetic", model, rows) { Free = free.Split(' ') });

            Assert.Equal(FitStatus.Converged, result.Status);
            Assert.All(result.Parameters.Zip(truth), pair => Close.Relative(pair.Second, pair.First.Value, 1e-7));
        });

    [Theory]
    [InlineData("subregular")]
    [InlineData("nrtl")]
    public void Activities_BinaryModels_ObeyGibbsDuhem(string id) => Seeded.Repeat(200, random =>
        {
            var model = (BinaryFluidModel)ModelCatalog.Create(id);
            double t = random.Between(773, 1700),
                u = random.Between(-6, 4);
            var mixture = new Mixture(
                model,
                Terms(model, t, random.Between(5000, 20000), model.Info.PublishedValues()),
                t
            );
            MixturePoint low = mixture.At(u - 1e-5),
                at = mixture.At(u),
                high = mixture.At(u + 1e-5);

            Close.Absolute(
                0,
                (at.X * (high.LnSilica - low.LnSilica) + (1 - at.X) * (high.LnWater - low.LnWater)) / 2e-5,
                1e-8
            );
            Close.Absolute((high.LnSilica - low.LnSilica) / 2e-5, (1 - at.X) * at.Stability, 1e-8);
        });

    [Fact]
    public void Activities_VanLaar_ObeyGibbsDuhem() => Seeded.Repeat(50, random =>
        {
            double t = random.Between(600, 1000),
                p = random.Between(6, 14),
                x = random.Between(0.02, 0.98);
            double Change(string name) =>
                Math.Log(
                    ModelCatalog.Create("van-laar").Predict(At(t, p, ("x_CO2", x + 1e-6)), name)
                        / ModelCatalog.Create("van-laar").Predict(At(t, p, ("x_CO2", x - 1e-6)), name)
                );

            Close.Absolute(0, (x * Change("a_CO2") + (1 - x) * Change("a_H2O")) / 2e-6, 1e-7);
        });

    [Theory]
    [InlineData("subregular", 1335, 1347, 8000, 9600, 0)]
    [InlineData("subregular", 1339.9, 1340.2, 9300, 9335, 0)]
    [InlineData("nrtl", 1340, 1400, 7000, 11500, 0)]
    [InlineData("subregular", 773, 1700, 5000, 20000, 0.5)]
    [InlineData("nrtl", 773, 1600, 5000, 20000, 0.5)]
    public void Solubility_BesideTheGapOrWithWildParameters_IsTheGlobalMinimum(
        string id,
        double tLow,
        double tHigh,
        double pLow,
        double pHigh,
        double spread
    ) => Seeded.Repeat(400, random =>
        {
            var model = (BinaryFluidModel)ModelCatalog.Create(id);
            double t = random.Between(tLow, tHigh),
                p = random.Between(pLow, pHigh),
                melting = model.Melting.Energy<Real>(t, p).Value;
            double[] parameters =
            [
                .. model.Info.PublishedValues().Select(value => value * (1 + spread * random.Between(-1, 1))),
            ];
            Real[] terms = Terms(model, t, p, parameters);
            double Criterion(double x) =>
                (
                    Physical.R * t * (x * Math.Log(x) + (1 - x) * Math.Log(1 - x))
                    + model.Excess<Real>(x, terms).Value
                    + x * melting
                ) / (1 - x);

            double found = Criterion(model.Predict(Conditions.Of(("T", t), ("P", p)), null, parameters));
            double searched = Enumerable
                .Range(-4000, 8000)
                .Min(i => Criterion(1 / (1 + Math.Exp(-Math.Sinh(i / 1000.0) / 1.5))));
            Assert.True(
                found <= searched + 1e-7 + 1e-7 * Math.Abs(searched) * spread,
                Invariant($"{found} > {searched}")
            );
        });

    private static Real[] Terms(BinaryFluidModel model, double t, double p, double[] parameters)
    {
        var terms = new Real[model.TermCount];
        model.Terms<Real>(t, p, [.. parameters.Select(value => new Real(value))], terms);
        return terms;
    }

    private static Conditions State(Model model, Random random) =>
        model.OwnConditions(
            model is BinaryFluidModel
                ? At(random.Between(500, 1300), random.Between(11, 20))
                : At(
                    random.Between(450, 800),
                    random.Between(2, 5),
                    ("x_NaCl", random.Between(0.01, 0.15)),
                    ("x_CO2", random.Between(0.01, 0.2))
                )
        );
}
