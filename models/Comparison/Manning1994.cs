using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Comparison;

/// <summary>Quartz in pure water after Manning (1994).</summary>
internal sealed class Manning1994 : LogLinearModel
{
    public static ParameterInfo[] Coefficients { get; } =
    [
        new("a", "", 4.2620),
        new("b", "K", -5764.2),
        new("c", "K²", 1.7513e6),
        new("d", "K³", -2.2869e8),
        new("e", "", 2.8454),
        new("f", "K", -1006.9),
        new("g", "K²", 3.5689e5),
    ];

    public override ModelInfo Info { get; } =
        new("manning-1994", Coefficients, [Declared.Temperature(25, 900), Declared.Pressure(0, 20)], Observables)
        {
            Title = "Quartz in pure water (Manning 1994)",
            Citation = Works.Manning1994,
            Notation = new(["$$log m_SiO2 = a + b/T + c/T² + d/T³ + (e + f/T + g/T²) log ρ$$, with $ρ$ from IAPWS-95"])
            {
                Legend = [Declared.Molality],
            },
        };

    /// <summary>What multiplies each coefficient in log m.</summary>
    public static Known<T>[] Factors<T>(Known<T> t, Known<T> density)
        where T : unmanaged, IScalar<T>
    {
        Known<T> u = 1 / t;
        Known<T> logRho = density.Log10();
        Label(logRho, "log_rho");
        return [1, u, u * u, u * u * u, logRho, u * logRho, u * u * logRho];
    }

    protected override double[] PrepareState(Conditions conditions) =>
        Decadic(Plain(Factors<Real>(conditions["T"], Water.Density(conditions))));
}
