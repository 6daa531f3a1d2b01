using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Models.Fluids;

namespace Fitting.Models.Comparison;

/// <summary>A state in coordinates in which one step changes a solubility about equally in any direction.</summary>
/// <remarks>
/// The distance is Euclidean in T, ln(P + 1 kbar), the logarithm of the density of pure water, and the square root of
/// each solute's mole fraction. The added kilobar keeps 1 and 100 bar close, as they are for a liquid. The density then
/// sets steam apart from the liquid beside it. The root makes a little salt count for more in a dilute solution.
/// </remarks>
internal sealed class StatePoint
{
    private const double TemperatureStep = 50;
    private const double PressureOffset = 1000;
    private const double LnPressureStep = 0.2;
    private const double LnDensityStep = 0.2;
    private const double RootFractionStep = 0.1;

    private readonly double[] coordinates;

    // Null beyond the equation of state of water.
    private readonly double? density;

    public StatePoint(Conditions conditions)
    {
        var solutes = Solutes.In(conditions).OrderBy(solute => solute.Formula, StringComparer.Ordinal);
        coordinates =
        [
            conditions["T"] / TemperatureStep,
            Math.Log(conditions["P"] + PressureOffset) / LnPressureStep,
            .. solutes.Select(solute => Math.Sqrt(solute.Fraction) / RootFractionStep),
        ];
        density = Water.Refusal(conditions) is null ? Math.Log(Water.Density(conditions)) / LnDensityStep : null;
    }

    /// <summary>The fluid's name, such as H2O-NaCl. Only states of one fluid have a distance.</summary>
    public static string FluidOf(Conditions conditions) =>
        string.Join('-', Solutes.In(conditions).Select(s => s.Formula).Order(StringComparer.Ordinal).Prepend("H2O"));

    /// <summary>In steps.</summary>
    public double DistanceTo(StatePoint other)
    {
        double inDensity = density - other.density ?? 0;
        double squares = coordinates.Zip(other.coordinates, (here, there) => (here - there) * (here - there)).Sum();
        return Math.Sqrt(squares + inDensity * inDensity);
    }
}
