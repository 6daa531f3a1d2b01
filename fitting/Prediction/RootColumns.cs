using Fitting.LinearAlgebra;
using Fitting.Numerics;
using Fitting.Running;

namespace Fitting.Prediction;

/// <summary>
/// An uncertainty as independent errors of unit variance. Each column says how one of them moves all the model's
/// parameters, so the covariance is the sum of the columns' outer products.
/// </summary>
/// <param name="Freedom">The degrees of freedom of their common scale; infinite if it is known.</param>
internal sealed record RootColumns(double[][] Columns, double Freedom)
{
    public static RootColumns None { get; } = new([], double.PositiveInfinity);

    /// <summary>The parameters that any column moves.</summary>
    public int[] Moving =>
        [
            .. Enumerable
                .Range(0, Columns.FirstOrDefault()?.Length ?? 0)
                .Where(k => Columns.Any(column => column[k] != 0)),
        ];

    public double[] Row(int parameter) => Array.ConvertAll(Columns, column => column[parameter]);

    /// <summary>The uncertainty of some of the parameters alone.</summary>
    public RootColumns Only(IReadOnlyCollection<int> parameters)
    {
        double[] Masked(double[] column) => [.. column.Select((entry, k) => parameters.Contains(k) ? entry : 0)];

        return this with
        {
            Columns = [.. Columns.Select(Masked).Where(column => column.Any(entry => entry != 0))],
        };
    }

    /// <summary>The same errors, now also moving refitted parameters.</summary>
    /// <param name="responses">
    /// For each of <see cref="Moving"/>, how the refitted ones follow a unit change of it.
    /// </param>
    public RootColumns WithResponses(int[] refitted, double[][] responses)
    {
        int[] moving = Moving;
        double[] Extended(double[] column)
        {
            double[] extended = [.. column];
            for (int j = 0; j < refitted.Length; j++)
            {
                extended[refitted[j]] = moving.Select((k, m) => responses[m][j] * column[k]).Sum();
            }

            return extended;
        }

        return this with
        {
            Columns = Array.ConvertAll(Columns, Extended),
        };
    }

    /// <summary>Adds one random error, from a multivariate t distribution, to a set of parameters.</summary>
    public void Perturb(Span<double> parameters, RandomSequence random)
    {
        double stretch = Freedom > 1e6 ? 1 : Student.Stretch(Freedom, random.Uniform());
        foreach (double[] column in Columns)
        {
            Vectors.AddScaled(parameters, stretch * random.Normal(), column);
        }
    }

    /// <summary>
    /// The inherited error that goes with a numbered draw of a bootstrap or a posterior. The analysis adds it to the
    /// free parameters that it stores, and a band later adds the very same to the kept ones.
    /// </summary>
    /// <param name="widening">
    /// The factor by which the draws will be widened, which this error must not share in.
    /// </param>
    public double[] ErrorOfDraw(long seed, int draw, int parameterCount, double widening)
    {
        var error = new double[parameterCount];
        Perturb(error, new RandomSequence(seed, "inherited", draw));
        Vectors.Scale(error, 1 / widening);
        return error;
    }
}
