using Fitting.Modelling;
using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Draws values that a parameter might have when nothing is known of its meaning. A parameter is usually a position
/// among the values of some column; a width or a rate on that column's scale, or the square or logarithm of one; a pure
/// number near 1; or within some powers of ten of its start. Each of these guesses is equally likely.
/// </summary>
internal sealed class StartSampler(ILeastSquares problem, IReadOnlyList<double> start, RandomSequence random)
{
    private const double SignChange = 0.3;
    private const int SweptPowers = 24;

    private readonly IReadOnlyList<double[]> columns = (problem as IFitObjective)?.DataColumns()
        ??
        [
            [1],
        ];
    private readonly IReadOnlyList<Interval>? box = (problem as IFitObjective)?.Box;

    private enum Guess
    {
        NearStart,
        FarFromStart,
        InBox,
        PureNumber,
        Position,
        Width,
        Rate,
        SquaredScale,
        LogarithmOfScale,
        AnySize,
        MultipleOfValue,
    }

    public double[] DrawPoint() => [.. start.Select((_, j) => Draw(j))];

    /// <summary>A point with one parameter at every power of ten of either sign, the nearest to 1 first.</summary>
    public IEnumerable<double[]> Sweep(IReadOnlyList<double> x, int j) =>
        from power in Enumerable.Range(-SweptPowers, 2 * SweptPowers + 1).OrderBy(Math.Abs)
        from value in (double[])[Math.Pow(10, power), -Math.Pow(10, power)]
        where value >= problem.Lower[j] && value <= problem.Upper[j]
        select x.Select((own, k) => k == j ? value : own).ToArray();

    public double Draw(int j)
    {
        for (int attempt = 0; attempt < 20; attempt++)
        {
            double value = Draw(j, (Guess)random.Below((int)Guess.MultipleOfValue + 1));
            if (double.IsFinite(value) && value >= problem.Lower[j] && value <= problem.Upper[j])
            {
                return value;
            }
        }

        return Math.Clamp(Draw(j, Guess.InBox), problem.Lower[j], problem.Upper[j]);
    }

    private double Draw(int j, Guess guess)
    {
        double size = start[j] == 0 ? 1 : Math.Abs(start[j]);
        double sign = (start[j] < 0) == (random.Uniform() < SignChange) ? 1 : -1;
        double[] column = DrawColumn();
        double value = column[random.Below(column.Length)];
        double next = column[Math.Min(Array.LastIndexOf(column, value) + 1, column.Length - 1)];
        double width = (column[^1] - column[0]) * PowerOfTen(-2, 0.5);
        return guess switch
        {
            Guess.NearStart => sign * size * PowerOfTen(-1, 1),
            Guess.FarFromStart => sign * size * PowerOfTen(-3, 3),
            Guess.InBox => box is null ? start[j] : box[j].Min + (box[j].Max - box[j].Min) * random.Uniform(),
            Guess.PureNumber => sign * PowerOfTen(-1, 0.7),
            Guess.Position => value + (next - value) * random.Uniform(),
            Guess.Width => sign * width,
            Guess.Rate => sign / (random.Uniform() < 0.7 ? width : Math.Abs(value) * PowerOfTen(-0.5, 0.5)),
            Guess.SquaredScale => sign * Math.Pow(width, random.Uniform() < 0.5 ? 2 : -2),
            Guess.LogarithmOfScale => (random.Uniform() < 0.5 ? 1 : -1)
                * Math.Log(width, random.Uniform() < 0.5 ? 10 : Math.E),
            Guess.AnySize => sign * PowerOfTen(-15, 15),
            _ => sign * Math.Abs(value) * PowerOfTen(-0.5, 2.5),
        };
    }

    // The measured values are last. They set the scale of amplitudes, most of which are solved for and not drawn.
    private double[] DrawColumn() =>
        columns.Count == 1 || random.Uniform() < 0.1 ? columns[^1] : columns[random.Below(columns.Count - 1)];

    private double PowerOfTen(double from, double to) => Math.Pow(10, from + (to - from) * random.Uniform());
}
