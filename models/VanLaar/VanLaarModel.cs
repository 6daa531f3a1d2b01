using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.VanLaar;

/// <summary>The activities in H2O-CO2 after Aranovich and Newton (1999).</summary>
/// <param name="volumes">The volumes of the pure fluids; by default CORK 1998.</param>
public sealed class VanLaarModel(PureVolumes? volumes = null)
    : EquationModel<(double T, double Kbar, double X, double Shape)>
{
    private readonly PureVolumes volumes = volumes ?? PureVolumes.All[0];

    /// <inheritdoc/>
    public override ModelInfo Info =>
        field ??= new(
            "van-laar",
            [new("A", "J/mol", 12893), new("B", "J/(mol K)", -6.501), new("C", "J/(mol K kbar)", 1.0112)],
            [Declared.Temperature(600, 1000), Declared.Pressure(6, 14), new("x_CO2", "mole fraction")],
            [new("a_H2O", ""), new("a_CO2", "")]
        )
        {
            Title = "Van Laar activities in H₂O–CO₂ (Aranovich & Newton 1999)",
            Citation = Works.AranovichNewton1999,
            Notation = Written,
            Corrections =
            [
                "The available text lacks the square on the other component's volume. Without it the equation has the "
                    + "wrong dimension and breaks the Gibbs-Duhem relation.",
            ],
            Substitutes =
            [
                "the paper took its pure-fluid volumes from a 1994 data set of Holland & Powell; here they are from "
                    + $"{volumes.Description}.",
            ],
            Options = new Dictionary<string, string> { ["volumes"] = volumes.Name },
        };

    private ModelNotation Written =>
        new([
            "$$RT ln γ1 = X2² W V1 V2² / ((V1 + V2)(X1 V1 + X2 V2)²)$$, and the same with 1 and 2 " + "exchanged",
            "$$W = (A + B T)(1 − exp(−20 P)) + C P T$$, with $P$ in kbar",
            "$$a = γ X$$;  1 is H2O, 2 is CO2, and $V$ is the volume of the pure fluid",
        ])
        {
            Legend =
            [
                "Here $a$ is an activity, $γ$ its coefficient and $X$ a mole fraction. $T$ is in K, $W$ in "
                    + $"J/mol, and $R$ is the gas constant. The volumes are from {volumes.Description}.",
            ],
            Corrections =
            [
                "The square on $V2$ in the numerator is missing from the text of Aranovich & Newton (1999) "
                    + "that was consulted. Without it the equation has the wrong dimension and breaks the "
                    + "Gibbs–Duhem relation.",
            ],
        };
    internal PureVolumes Volumes => volumes;

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info) ?? Water.Refusal(conditions);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        WaterMelting.Notes(conditions);

    /// <summary>W in J/mol, for the parameters A, B and C.</summary>
    internal static T W<T>(T t, Known<T> kbar, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        T a = parameters[0];
        T b = parameters[1];
        T c = parameters[2];
        return (a + b * t) * (1 - (-20 * kbar).Exp()) + c * (kbar * t);
    }

    /// <summary>RT ln γ1/W, for the mole fraction of component 1 and the volumes of the pure fluids.</summary>
    internal static T Shape<T>(T x1, T v1, T v2)
        where T : unmanaged, IScalar<T>
    {
        T x2 = 1 - x1;
        T mean = x1 * v1 + x2 * v2;
        return x2 * x2 * v1 * v2 * v2 / ((v1 + v2) * mean * mean);
    }

    /// <summary>The activity of the component whose mole fraction is x1.</summary>
    internal static T Activity<T>(Known<T> t, Known<T> kbar, Known<T> x1, Known<T> shape, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        T w = W(t.Scalar, kbar, parameters);
        Label(w, "W");
        return x1 * T.Exp(w * (shape / (Physical.R * t)));
    }

    /// <inheritdoc/>
    protected override (double T, double Kbar, double X, double Shape) PrepareRow(Query query)
    {
        double t = query.Conditions["T"],
            p = Water.Pressure(query.Conditions),
            gas = query.Conditions["x_CO2"];
        var (vWater, vGas) = volumes.At(t, p);
        var (x1, v1, v2) = query.Observable == "a_H2O" ? (1 - gas, vWater, vGas) : (gas, vGas, vWater);
        return (t, p / 1000, x1, Shape<Real>(x1, v1, v2).Value);
    }

    /// <inheritdoc/>
    protected override T Evaluate<T>(in (double T, double Kbar, double X, double Shape) row, ReadOnlySpan<T> p) =>
        Activity<T>(row.T, row.Kbar, row.X, row.Shape, p);
}
