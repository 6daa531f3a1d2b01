namespace Fitting.Uncertainty;

/// <summary>Finds what the data do determine of parameters that they cannot determine one by one.</summary>
internal static class Combinations
{
    private const double Negligible = 1e-6;

    /// <summary>
    /// The coefficients, in the parameters' own units and with a leading 1, of the simplest linear combinations
    /// that are determined: the reduced row echelon form of the determined directions.
    /// </summary>
    public static IEnumerable<double[]> Of(Information information)
    {
        int n = information.Scales.Length;
        List<double[]> rows =
        [
            .. information.Directions.Select(d => d.Select((v, j) => information.Identifiable[j] ? 0 : v).ToArray()),
        ];
        List<(int Pivot, double[] Row)> reduced = [];
        for (int j = 0; j < n && rows.Count > 0; j++)
        {
            double[] pivot = rows.MaxBy(row => Math.Abs(row[j]))!;
            if (Math.Abs(pivot[j]) < 100 * Negligible)
            {
                continue;
            }

            rows.Remove(pivot);
            foreach (double[] row in rows.Concat(reduced.Select(r => r.Row)))
            {
                LinearAlgebra.Vectors.AddScaled(row, -row[j] / pivot[j], pivot);
            }

            reduced.Add((j, pivot));
        }

        return reduced.Select(r =>
            r.Row.Select(
                    (v, j) =>
                        Math.Abs(v / r.Row[r.Pivot]) < Negligible
                            ? 0
                            : v * information.Scales[j] / (r.Row[r.Pivot] * information.Scales[r.Pivot])
                )
                .ToArray()
        );
    }

    /// <summary>A combination as text, such as "a + 2.5*b".</summary>
    public static string Describe(double[] coefficients, IReadOnlyList<string> names) =>
        string.Concat(
            coefficients
                .Select((c, j) => (c, j))
                .Where(term => term.c != 0)
                .Select(
                    (term, position) =>
                    {
                        string size = Invariant($"{Math.Abs(term.c):G6}");
                        return (
                                position == 0 ? ""
                                : term.c < 0 ? " - "
                                : " + "
                            )
                            + (size == "1" ? "" : size + "*")
                            + names[term.j];
                    }
                )
        );
}
