using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The three conditions of a critical end point, G″ = G‴ = 0 and saturation in quartz, solved for x, T and P.
/// </summary>
internal static class CriticalEndPoint
{
    public static Interval Pressures { get; } = new(1000, 40_000);

    /// <summary>
    /// Newton's method from a guess. Null unless it reaches a critical point that is the stable fluid there.
    /// </summary>
    public static PhasePoint? Refine(BinarySystem system, PhasePoint guess)
    {
        double[] Residuals(double[] at) =>
            [.. Conditions<Real>(system.Model, at[0], at[1], at[2], system.Parameters).Select(value => value.Value)];

        double[] point = [guess.X, guess.T, guess.P],
            longest = [0.05, 60, 1500];
        for (int iteration = 0; iteration < 40; iteration++)
        {
            double[] residuals = Residuals(point);
            double[][] slopes =
            [
                .. longest.Select(
                    (size, k) =>
                        Residuals([.. point.Select((value, j) => j == k ? value + 1e-6 * size : value)])
                            .Zip(residuals, (moved, value) => (moved - value) / (1e-6 * size))
                            .ToArray()
                ),
            ];
            double[] step =
            [
                .. Inverse((i, k) => slopes[k][i]).Select(row => -row.Zip(residuals, (a, b) => a * b).Sum()),
            ];
            double length = step.Zip(longest, (way, most) => Math.Abs(way) / most).Max();
            point = [.. point.Zip(step, (value, way) => value + way / Math.Max(1, length))];
            if (!(point[0] is > 0 and < 1 && point[1] > BinarySystem.Coldest && Pressures.Contains(point[2])))
            {
                return null;
            }

            if (length < 1e-10)
            {
                bool stable =
                    system.Solubility(point[1], point[2]) is { } x
                    && Math.Abs(x - point[0]) < 2e-3
                    && MiscibilityGap.LeastStable(system.At(point[1], point[2])).Stability > -1e-6;
                return stable ? new(point[1], point[2], point[0]) : null;
            }
        }

        return null;
    }

    /// <summary>
    /// x, T and P of an end point with their derivatives by the parameters, by the implicit function theorem.
    /// </summary>
    public static T[] Differentiate<T>(BinaryFluidModel model, PhasePoint point, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Dual[] held = [.. parameters.ToArray().Select(value => (Dual)value.Value)];
        Dual[] slopes = Conditions<Dual>(
            model,
            Dual.Variable(point.X, 0),
            Dual.Variable(point.T, 1),
            Dual.Variable(point.P, 2),
            held
        );
        T[] moved =
        [
            .. Conditions<T>(model, point.X, point.T, point.P, parameters).Select(value => value - value.Value),
        ];
        return
        [
            .. Inverse((i, k) => slopes[i][k])
                .Zip([point.X, point.T, point.P], (row, value) =>
                    value - (row[0] * moved[0] + row[1] * moved[1] + row[2] * moved[2])
                ),
        ];
    }

    private static T[] Conditions<T>(BinaryFluidModel model, T x, T t, T p, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        var terms = new T[model.TermCount];
        model.Terms(t, p, parameters, terms);
        Jet<Jet<T>> excess = model.Excess<Jet<T>>(
            Scalar.Varying(Scalar.Varying(x)),
            Array.ConvertAll(terms, Scalar.Constant)
        );
        T rt = Physical.R * t,
            ideal = 1 / (x * (1 - x));
        return
        [
            ideal + excess.D2.F / rt,
            (2 * x - 1) * ideal * ideal + excess.D2.D1 / rt,
            T.Log(x) + (excess.F.F + (1 - x) * excess.D1.F + model.Melting.Energy(t, p)) / rt,
        ];
    }

    // Of a 3 × 3 matrix, by cofactors.
    private static double[][] Inverse(Func<int, int, double> entry)
    {
        double Cofactor(int i, int k) =>
            entry((i + 1) % 3, (k + 1) % 3) * entry((i + 2) % 3, (k + 2) % 3)
            - entry((i + 1) % 3, (k + 2) % 3) * entry((i + 2) % 3, (k + 1) % 3);
        double determinant = entry(0, 0) * Cofactor(0, 0) + entry(0, 1) * Cofactor(0, 1) + entry(0, 2) * Cofactor(0, 2);
        return
        [
            .. Enumerable
                .Range(0, 3)
                .Select(k => Enumerable.Range(0, 3).Select(i => Cofactor(i, k) / determinant).ToArray()),
        ];
    }
}
