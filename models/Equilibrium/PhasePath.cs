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
    /// <summary>The stable phases at one state.</summary>
    public static PathStep At(BinaryFluidModel model, IReadOnlyList<double> parameters, double bulk, double t, double p)
    {
        IReadOnlyList<Phase> phases = new BinarySystem(model, parameters).Assemblage(t, p, bulk);
        return new(
            t,
            p,
            phases,
            [
                .. phases.Select(phase =>
                    phase.Name == Phase.Quartz
                        ? FluidProperties.QuartzDensity(model, t, p)
                        : model.Predict(
                            [new Query(Conditions.Of(("T", t), ("P", p), (BinaryRow.Bulk, phase.X)), "rho")],
                            parameters
                        )[0]
                ),
            ]
        );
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
        IEnumerable<PathStep> Changes(double a, PathStep first, double b, PathStep last)
        {
            if (first.Assemblage == last.Assemblage || b - a < 1e-7)
            {
                return first.Assemblage == last.Assemblage ? [] : [first, last];
            }

            PathStep middle = Along((a + b) / 2);
            return [.. Changes(a, first, (a + b) / 2, middle), .. Changes((a + b) / 2, middle, b, last)];
        }

        PathStep[] even = [.. Enumerable.Range(0, steps + 1).Select(i => Along((double)i / steps))];
        return
        [
            .. even.SelectMany(
                    (step, i) =>
                        (i == 0 ? [] : Changes((i - 1.0) / steps, even[i - 1], (double)i / steps, step)).Append(step)
                )
                .Distinct(),
        ];
    }
}
