using Fitting.Models.Fluids;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>What the searches in the folder Python have in common.</summary>
internal static class Solvers
{
    /// <summary>It is only ever called from Python.</summary>
    public static Routine Bisection { get; } =
        new("bisect", "The root of a rising function.", "function", "low", "high")
        {
            Solver = new(Source("bisect"), (_, _) => throw new NotSupportedException("No term calls it.")),
        };

    public static string Source(string name)
    {
        using Stream stream = typeof(Solvers).Assembly.GetManifestResourceStream($"Python/{name}.py")!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>The three kinds of term of a residual Helmholtz energy.</summary>
    public static NumberTable[] Tables(string name, string source, HelmholtzResidual energy) =>
        [
            new(
                $"{name}_POWER",
                $"{source}: polynomial and exponential terms",
                ["n", "d", "t", "c"],
                energy.Coefficients<HelmholtzResidual.Power>()
            ),
            new(
                $"{name}_GAUSSIAN",
                $"{source}: Gaussian terms",
                ["n", "d", "t", "alpha", "beta", "gamma", "epsilon"],
                energy.Coefficients<HelmholtzResidual.Gaussian>()
            ),
            new(
                $"{name}_CRITICAL",
                $"{source}: critical terms",
                ["n", "a", "b", "beta", "A", "B", "C", "D"],
                energy.Coefficients<HelmholtzResidual.Critical>()
            ),
        ];
}
