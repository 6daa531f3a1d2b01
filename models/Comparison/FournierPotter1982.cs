using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Comparison;

/// <summary>Quartz in pure water after Fournier and Potter (1982).</summary>
internal class FournierPotter1982 : LogLinearModel
{
    protected const string Equation = "$$log m_SiO2 = A0 + A1 T + A2/T + A3/T² + A4/T³ + (B1 T + B2/T) L + C1 T L²$$";

    public override ModelInfo Info { get; } =
        new(
            "fournier-potter-1982",
            Coefficients,
            [Declared.Temperature(25, 900), Declared.Pressure(0, 10)],
            Observables
        )
        {
            Title = "Quartz in pure water (Fournier & Potter 1982)",
            Citation = Works.FournierPotter1982,
            Notation = new([Equation, "$$L = −log ρ$$, with $ρ$ from IAPWS-95"]) { Legend = [Declared.Molality] },
        };

    protected static ParameterInfo[] Coefficients { get; } =
    [
        new("A0", "", -4.66206),
        new("A1", "1/K", 0.0034063),
        new("A2", "K", 2179.7),
        new("A3", "K²", -1.1292e6),
        new("A4", "K³", 1.3543e8),
        new("B1", "1/K", -0.0014180),
        new("B2", "K", -806.97),
        new("C1", "1/K", 3.9465e-4),
    ];

    /// <summary>What multiplies each coefficient in log m.</summary>
    public static Known<T>[] Factors<T>(Known<T> t, Known<T> density)
        where T : unmanaged, IScalar<T>
    {
        Known<T> l = -density.Log10();
        Label(l, "L");
        return [1, t, 1 / t, 1 / (t * t), 1 / (t * t * t), t * l, l / t, t * l * l];
    }

    protected virtual double Density(Conditions conditions) => Water.Density(conditions);

    protected override double[] PrepareState(Conditions conditions) =>
        Decadic(Plain(Factors<Real>(conditions["T"], Density(conditions))));
}
