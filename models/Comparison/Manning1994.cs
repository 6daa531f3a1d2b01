using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;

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

    protected override double[] PrepareState(Conditions conditions)
    {
        double u = 1 / conditions["T"],
            logRho = Math.Log10(Water.Density(conditions));
        return Decadic(1, u, u * u, u * u * u, logRho, u * logRho, u * u * logRho);
    }
}
