using Sample = Fitting.Models.Roots.Sample;

namespace Fitting.Models.Formulas;

/// <summary>
/// The lowest root of a function about which nothing is known: it may be infinite or undefined at its limits, and have
/// poles, jumps and several roots between them.
/// </summary>
/// <remarks>
/// The function is sampled upwards on a fixed grid, which grows finer towards both limits. Each change of sign is
/// narrowed down to neighbouring numbers, and is a root if the function is continuous there. Where the samples dip
/// towards zero and turn back, the dip is searched for a pair of roots. It fails to see roots that leave no trace in
/// the samples, as in a wiggle narrower than a cell, and a root at which the function only touches zero.
/// </remarks>
internal static class RootScan
{
    private const int EvenCells = 64;

    // Inside the first and the last even cell, each of these is a quarter of the one before.
    private const int ShrinkingCells = 20;

    private static readonly double[] Shares = Grid();

    public interface IFunction
    {
        double At(double x);
    }

    /// <summary>The root, or NaN; and if they are to be counted, whether there are others.</summary>
    public static (double Root, bool HasOthers) Lowest<T>(T function, double low, double high, bool countOthers)
        where T : struct, IFunction
    {
        if (!(low < high && double.IsFinite(high - low)))
        {
            return (double.NaN, false);
        }

        var scan = new Scan<T>(function, low, high);
        foreach (double share in Shares)
        {
            scan.Advance(share == 1 ? high : Math.Min(low + share * (high - low), high));
            if (countOthers ? scan.HasOthers : !double.IsNaN(scan.Root))
            {
                break;
            }
        }

        return (scan.Root, scan.HasOthers);
    }

    private static double[] Grid()
    {
        double[] near = [.. Enumerable.Range(1, ShrinkingCells).Select(k => Math.ScaleB(1.0 / EvenCells, -2 * k))];
        var even = Enumerable.Range(0, EvenCells + 1).Select(k => (double)k / EvenCells);
        return [.. even.Concat(near).Concat(near.Select(share => 1 - share)).Order()];
    }

    // Halves the count of the numbers between two, so that 64 halvings reach a root of any magnitude.
    private static double Middle(double a, double b)
    {
        long middle = (long)(((Int128)Rank(a) + Rank(b)) / 2);
        return Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(middle)), middle);
    }

    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static bool AreOpposite(Sample a, Sample b) => (a.Value < 0 && b.Value > 0) || (a.Value > 0 && b.Value < 0);

    private struct Scan<T>(T function, double low, double high)
        where T : struct, IFunction
    {
        private Sample beforeLast = new(double.NaN, double.NaN);
        private Sample last = new(double.NaN, double.NaN);

        public double Root { get; private set; } = double.NaN;

        public bool HasOthers { get; private set; }

        public void Advance(double x)
        {
            if (x <= last.X)
            {
                return;
            }

            Sample next = At(x);
            if (!double.IsNaN(last.X) && double.IsNaN(last.Value) != double.IsNaN(next.Value))
            {
                Take(double.IsNaN(next.Value) ? EdgeOfDomain(last, next.X) : EdgeOfDomain(next, last.X));
            }

            Take(next);
        }

        private void Take(Sample next)
        {
            if (next.Value == 0)
            {
                Found(next.X);
            }
            else if (AreOpposite(last, next))
            {
                Found(Narrow(last, next));
            }
            else if (IsDip(next) && BeyondZero(beforeLast, last, next) is { } beyond)
            {
                Found(beyond.Value == 0 ? beyond.X : Narrow(beforeLast, beyond));
                Found(beyond.Value == 0 ? beyond.X : Narrow(beyond, next));
            }

            (beforeLast, last) = (last, next);
        }

        private void Found(double root)
        {
            // Rounding can make a function change its sign more than once at one root.
            const double SameRoot = 1e-10;

            if (double.IsNaN(Root))
            {
                Root = root;
            }
            else if (Math.Abs(root - Root) > SameRoot * Math.Abs(Root))
            {
                HasOthers = true;
            }
        }

        private readonly bool IsDip(Sample next)
        {
            const double AboveRounding = 1 + 1e-12;

            double depth = Math.Abs(last.Value);
            return depth > 0
                && !AreOpposite(beforeLast, last)
                && Math.Abs(beforeLast.Value) > AboveRounding * depth
                && Math.Abs(next.Value) >= depth;
        }

        // A golden-section search for the bottom of a dip, which ends as soon as the sign changes.
        private readonly Sample? BeyondZero(Sample left, Sample bottom, Sample right)
        {
            const int MostSections = 40;
            const double Golden = 0.381966011250105;

            var (from, to) = (left.X, right.X);
            for (int section = 0; section < MostSections; section++)
            {
                bool goesRight = to - bottom.X > bottom.X - from;
                Sample probe = At(bottom.X + Golden * ((goesRight ? to : from) - bottom.X));
                if (probe.Value == 0 || AreOpposite(probe, bottom))
                {
                    return probe;
                }

                if (Math.Abs(probe.Value) < Math.Abs(bottom.Value))
                {
                    (from, to) = goesRight ? (bottom.X, to) : (from, bottom.X);
                    bottom = probe;
                }
                else
                {
                    (from, to) = goesRight ? (from, probe.X) : (probe.X, to);
                }
            }

            return null;
        }

        // The last point at which the function has a value, on the way to one where it has none.
        private readonly Sample EdgeOfDomain(Sample inside, double outside)
        {
            for (double x = Middle(inside.X, outside); x != inside.X && x != outside; x = Middle(inside.X, outside))
            {
                Sample probe = At(x);
                (inside, outside) = double.IsNaN(probe.Value) ? (inside, x) : (probe, outside);
            }

            return inside;
        }

        // False position with the Illinois rule. Every fourth step is a halving, which bounds the count of steps.
        private readonly double Narrow(Sample left, Sample right)
        {
            const int StepsPerHalving = 4;

            var (leftWeight, rightWeight) = (left.Value, right.Value);
            bool? movedLeft = null;
            for (int step = 1; Math.BitIncrement(left.X) < right.X; step++)
            {
                double share = leftWeight / (leftWeight - rightWeight);
                bool halves =
                    step % StepsPerHalving == 0 || !double.IsFinite(leftWeight - rightWeight) || double.IsNaN(share);
                double x = halves ? Middle(left.X, right.X) : left.X + share * (right.X - left.X);
                Sample probe = At(Math.Clamp(x, Math.BitIncrement(left.X), Math.BitDecrement(right.X)));
                if (probe.Value == 0 || double.IsNaN(probe.Value))
                {
                    return probe.Value == 0 ? probe.X : double.NaN;
                }

                if (AreOpposite(probe, right))
                {
                    (left, leftWeight) = (probe, probe.Value);
                    rightWeight /= movedLeft == true ? 2 : 1;
                    movedLeft = true;
                }
                else
                {
                    (right, rightWeight) = (probe, probe.Value);
                    leftWeight /= movedLeft == false ? 2 : 1;
                    movedLeft = false;
                }
            }

            return !IsContinuous(left, right) ? double.NaN
                : Math.Abs(left.Value) <= Math.Abs(right.Value) ? left.X
                : right.X;
        }

        // At a root the function changes far less between neighbouring numbers than over a short distance around them.
        // At a jump it changes as much, and at a pole more.
        private readonly bool IsContinuous(Sample left, Sample right)
        {
            const double ShortDistance = 1e-6;
            const double FarLess = 1e-3;

            double reach = ShortDistance * Math.Max(Math.Abs(left.X), Math.Min(1, high - low));
            double below = function.At(Math.Max(low, left.X - reach));
            double above = function.At(Math.Min(high, right.X + reach));
            double around =
                (double.IsFinite(below) ? Math.Abs(below - left.Value) : 0)
                + (double.IsFinite(above) ? Math.Abs(above - right.Value) : 0);
            double between = Math.Abs(right.Value - left.Value);
            return double.IsFinite(between) && between <= FarLess * around;
        }

        private readonly Sample At(double x) => new(x, function.At(x));
    }
}
