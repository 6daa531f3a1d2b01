using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Leaves a minimum by placing one part of the model anew, such as one peak of several, and keeping the rest. A search
/// that moves all parameters at once must guess every part together.
/// </summary>
/// <remarks>
/// The part is a parameter that does not enter linearly, and those whose columns of the Jacobian change with it.
/// </remarks>
internal sealed class Redraw
{
    private readonly double[] origin;
    private readonly RandomSequence random;
    private readonly int moved;
    private readonly int[] partners = [];

    /// <param name="look">Evaluates a point.</param>
    /// <param name="evaluations">The most that finding a part may take.</param>
    public Redraw(Func<double[], Sighting> look, double[] origin, RandomSequence random, int evaluations)
    {
        this.origin = origin;
        this.random = random;
        int[] order = random.Permutation(origin.Length);
        Sighting Moving(double[] from, int j) =>
            look([.. from.Select((value, k) => k == j ? random.Uniform() : value)]);

        // A parameter that enters linearly leaves the promise as it was.
        moved = order[0];
        Sighting before = Moving(origin, moved);
        Evaluations = 1;
        foreach (int j in order.Take(evaluations - 1))
        {
            Sighting after = Moving(before.Point, j);
            moved = j;
            Evaluations++;
            if (!Site.AreLevel(before.Promise, after.Promise))
            {
                partners = [.. order.Where(k => k != j && after.ColumnNorms[k] != before.ColumnNorms[k])];
                break;
            }

            before = after;
        }
    }

    /// <summary>Those that finding the part took.</summary>
    public int Evaluations { get; }

    /// <summary>
    /// The origin with the one parameter anywhere on its side of the box, and about one of its partners too.
    /// </summary>
    public double[] Next()
    {
        double[] point = [.. origin];
        foreach (int j in partners.Where(_ => random.Below(Math.Max(2, partners.Length)) == 0).Append(moved))
        {
            point[j] = random.Uniform();
        }

        return point;
    }
}
