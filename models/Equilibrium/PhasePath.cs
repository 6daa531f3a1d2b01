using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models.Equilibrium;

/// <summary>One state on a path, with the density of each phase in g/cm³.</summary>
public sealed record PathStep(double T, double P, IReadOnlyList<Phase> Phases, IReadOnlyList<double> Densities)
{
    /// <summary>The phases' names, as in "vapour + melt".</summary>
    public string Assemblage => string.Join(" + ", Phases.Select(phase => phase.Name));
}

/// <summary>
/// A closed system in equilibrium along a straight line in T and P: first boiling on decompression, second boiling on
/// cooling.
/// </summary>
public static class PhasePath
{
    // How closely a change in the assemblage is located, as a share of the whole path.
    private const double ChangeTolerance = 1e-7;

    /// <summary>The stable phases at one state.</summary>
    public static PathStep At(BinaryFluidModel model, IReadOnlyList<double> parameters, double bulk, double t, double p)
    {
        IReadOnlyList<Phase> phases = new BinarySystem(model, parameters).Assemblage(t, p, bulk);
        double[] densities = [.. phases.Select(phase => DensityOf(phase, model, parameters, t, p))];
        return new(t, p, phases, densities);
    }

    /// <summary>Evenly spaced states, and one on either side of each change in the assemblage.</summary>
    /// <param name="bulk">The mole fraction of SiO2 in the whole system.</param>
    public static IReadOnlyList<PathStep> Follow(
        BinaryFluidModel model,
        IReadOnlyList<double> parameters,
        double bulk,
        (double T, double P) from,
        (double T, double P) to,
        int steps = 100
    )
    {
        PathStep Along(double share) =>
            At(model, parameters, bulk, from.T + share * (to.T - from.T), from.P + share * (to.P - from.P));

        // Bisection between two shares of the path. An assemblage that comes and goes between two equal ones is missed.
        IEnumerable<PathStep> Changes(double start, PathStep first, double end, PathStep last)
        {
            if (first.Assemblage == last.Assemblage)
            {
                return [];
            }

            if (end - start < ChangeTolerance)
            {
                return [first, last];
            }

            double halfway = (start + end) / 2;
            PathStep middle = Along(halfway);
            return [.. Changes(start, first, halfway, middle), .. Changes(halfway, middle, end, last)];
        }

        double Share(int step) => (double)step / steps;

        PathStep[] even = [.. Enumerable.Range(0, steps + 1).Select(step => Along(Share(step)))];
        List<PathStep> path = [];
        for (int step = 0; step < even.Length; step++)
        {
            if (step > 0)
            {
                path.AddRange(Changes(Share(step - 1), even[step - 1], Share(step), even[step]));
            }

            path.Add(even[step]);
        }

        return [.. path.Distinct()];
    }

    private static double DensityOf(
        Phase phase,
        BinaryFluidModel model,
        IReadOnlyList<double> parameters,
        double t,
        double p
    )
    {
        if (phase.Name == Phase.Quartz)
        {
            return FluidProperties.QuartzDensity(model, t, p);
        }

        Conditions fluid = Conditions.Of(("T", t), ("P", p), (BinaryRow.Bulk, phase.X));
        return model.Predict([new Query(fluid, "rho")], parameters)[0];
    }
}
