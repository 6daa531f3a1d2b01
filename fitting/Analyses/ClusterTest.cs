using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Noise;
using Fitting.Objectives;
using Fitting.Results;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Analyses;

/// <summary>
/// Asks whether the residuals of a fit without offsets cluster by study, and what that does to its errors. The
/// linearised model is fitted once more with a free offset for each study. The gain gives an F test and, by Henderson's
/// third method, τ². The true variance of a parameter is then its share from the scatter within the studies, plus
/// τ² Σ g², where g is its response to the offset of one study.
/// </summary>
internal sealed class ClusterTest
{
    private const double Level = 0.01;
    private const double NoticeableFactor = 1.2;

    // A jackknife over a few studies is itself uncertain by a third.
    private const double NoticeableJackknife = 2;

    // Of an eigenvalue of UᵀU, where the columns of U have at most unit length.
    private const double LeastEigenvalue = 1e-9;

    private readonly Estimate estimate;
    private readonly Information information;
    private readonly int[] rows;
    private readonly Matrix<double> gram;
    private readonly Vector<double> moments;

    // For each study, with a its offset's column scaled to unit length: aᵀU, aᵀe, and the length that a had.
    private readonly (Vector<double> Slopes, double Residual, double Length)[] studies;
    private readonly double sumOfSquares;

    private ClusterTest(Estimate estimate, int[][] units)
    {
        this.estimate = estimate;
        information = estimate.Uncertainty.Information;
        rows = [.. units.SelectMany(unit => unit)];
        double[] OnRows(double[] column) => Array.ConvertAll(rows, i => column[i]);
        double[][] u = [.. Enumerable.Range(0, information.Rank).Select(k => OnRows(information.LeftVector(k)))];
        double[] e = Array.ConvertAll(rows, i => Math.Sqrt(estimate.Noise.Emphasis(i)) * estimate.Pull(i));
        double[] a = Array.ConvertAll(rows, i => information.WeightRoots[i] / estimate.Noise.Sigma(i));
        gram = Matrix<double>.Build.Dense(u.Length, u.Length, (k, l) => Vectors.Dot(u[k], u[l]));
        moments = Vector<double>.Build.Dense(u.Length, k => Vectors.Dot(u[k], e));
        sumOfSquares = Vectors.SumOfSquares(e);
        List<(Vector<double>, double, double)> informative = [];
        for (int s = 0, first = 0; s < units.Length; first += units[s++].Length)
        {
            Range own = first..(first + units[s].Length);
            double length = Vectors.Norm(a.AsSpan(own));
            double Along(double[] column) => Vectors.Dot(a.AsSpan(own), column.AsSpan(own)) / length;
            if (length > 0)
            {
                informative.Add((Vector<double>.Build.Dense(u.Length, k => Along(u[k])), Along(e), length));
            }
        }

        studies = [.. informative];
    }

    /// <summary>Null if the fit has offsets or no errors, or if its studies agree as well as chance allows.</summary>
    public static Clustering? Run(Estimate estimate)
    {
        var rows = estimate.Fit.Calibration;
        if (
            estimate.Fit.Problem.StudyEffects?.Offset == true
            || Array.TrueForAll(rows, row => row.Study == rows[0].Study)
            || estimate.Uncertainty is not { Obstacle: null, Information.Rank: > 0 }
            || estimate.Noise.HasNoScatter
        )
        {
            return null;
        }

        Clustering? worst = ErrorUnits
            .Studies(rows)
            .SelectMany(study => study.GroupBy(i => rows[i].Observable))
            .GroupBy(unit => unit.Key, unit => unit.ToArray())
            .Where(units => units.Count() > 1)
            .Select(units => new ClusterTest(estimate, [.. units]).Find(units.Key))
            .OfType<Clustering>()
            .MaxBy(found => found.LargestFactor);
        if (worst is null)
        {
            return null;
        }

        var jackknife = StudyJackknife.Factors(estimate);
        bool isNoticeable = worst.LargestFactor >= NoticeableFactor || jackknife?.Values.Max() >= NoticeableJackknife;
        return isNoticeable ? worst with { JackknifeFactors = jackknife } : null;
    }

    private static (Matrix<double> Inverse, int Rank) PseudoInverse(Matrix<double> symmetric)
    {
        var evd = symmetric.Evd(Symmetricity.Symmetric);
        double[] inverses = [.. evd.EigenValues.Select(value => value.Real > LeastEigenvalue ? 1 / value.Real : 0)];
        var diagonal = Matrix<double>.Build.DenseOfDiagonalArray(inverses);
        return (evd.EigenVectors * diagonal * evd.EigenVectors.Transpose(), inverses.Count(inverse => inverse > 0));
    }

    private Clustering? Find(string observable)
    {
        Matrix<double> centredGram = studies.Aggregate(gram, (sum, s) => sum - s.Slopes.OuterProduct(s.Slopes));
        Vector<double> centredMoments = studies.Aggregate(moments, (sum, s) => sum - s.Slopes * s.Residual);
        var (inverse, rank) = PseudoInverse(gram);
        var (centredInverse, centredRank) = PseudoInverse(centredGram);
        double plain = sumOfSquares - moments * inverse * moments;
        double within =
            sumOfSquares - studies.Sum(s => s.Residual * s.Residual) - centredMoments * centredInverse * centredMoments;
        within = Math.Max(within, 0);
        double betweenFreedom = studies.Length + centredRank - rank;
        double withinFreedom = rows.Sum(i => information.Worth[i]) - studies.Length - centredRank;
        if (betweenFreedom < 1 || withinFreedom < 1 || !(plain > within))
        {
            return null;
        }

        double p = SpecialFunctions.BetaRegularized(withinFreedom / 2, betweenFreedom / 2, within / plain);
        double scatter = within / withinFreedom;
        double trace = studies.Sum(s => s.Length * s.Length * (1 - s.Slopes * inverse * s.Slopes));
        double offsetVariance = (plain - within - betweenFreedom * scatter) / trace;
        if (!(p < Level && offsetVariance > 0))
        {
            return null;
        }

        // The pulls of a robust loss have a scale of their own, for which the covariance has allowed.
        double claimed =
            estimate.Fit.Problem.Loss.Kind == LossKind.Squared ? 1 : plain / (betweenFreedom + withinFreedom);
        var factors = Enumerable
            .Range(0, estimate.Fit.Free.Length)
            .Where(estimate.Uncertainty.HasError)
            .ToDictionary(j => estimate.Fit.FreeNames[j], j => Factor(j, scatter / claimed, offsetVariance / claimed));
        var found = new Clustering(observable, studies.Length, p, Math.Sqrt(offsetVariance / claimed), factors);
        return factors.Count > 0
            ? found with
            {
                LargestFactor = LargestFactor(scatter / claimed, offsetVariance / claimed),
            }
            : null;
    }

    // Over all combinations of the parameters. Those of a polynomial may each be right, and its mean height wrong.
    private double LargestFactor(double scatter, double offsetVariance)
    {
        Matrix<double> excess = studies.Aggregate((scatter - 1) * gram, (sum, s) =>
            sum + offsetVariance * s.Length * s.Length * s.Slopes.OuterProduct(s.Slopes)
        );
        return Math.Sqrt(1 + excess.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real));
    }

    private double Factor(int j, double scatter, double offsetVariance)
    {
        Vector<double> root = Vector<double>.Build.DenseOfArray(information.Root[j]).Normalize(2);
        double ofTheseRows = root * gram * root;
        double ofOffsets = offsetVariance * studies.Sum(s => Math.Pow(s.Length * (s.Slopes * root), 2));
        double own = Math.Pow(estimate.Uncertainty.OwnError(j) / estimate.Uncertainty.StandardError(j), 2);
        return Math.Sqrt(1 + own * ((scatter - 1) * ofTheseRows + ofOffsets));
    }
}
