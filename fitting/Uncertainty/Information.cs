using Fitting.LinearAlgebra;
using Fitting.Objectives;

namespace Fitting.Uncertainty;

/// <summary>
/// What the rows and priors say about the parameters near one point: the Gauss-Newton information matrix,
/// held as the SVD of the Jacobian with unit columns. Parameters on a bound count as fixed.
/// </summary>
internal sealed class Information
{
    // A parameter is undetermined when this much of its axis lies in directions that the data do not see.
    private const double NullShare = 1e-5;

    private readonly ColumnMatrix jacobian;
    private readonly int n;

    /// <param name="precisions">Multiplies the information of each row.</param>
    public Information(Objective objective, IReadOnlyList<double> x, IReadOnlyList<double>? precisions = null)
    {
        n = x.Count;
        jacobian = new ColumnMatrix(objective.ResidualCount, n);
        Residuals = objective.Standardised(x, jacobian);
        Worth =
        [
            .. objective.Rows.Select(
                (_, i) => objective.Side(i) == 0 ? 1 : Censoring.Information(objective.Side(i) * Residuals[i])
            ),
        ];
        AtBound = [.. x.Select((value, j) => value <= objective.Lower[j] || value >= objective.Upper[j])];

        double[] weights = [.. Worth.Select((worth, i) => Math.Sqrt(worth * (precisions?[i] ?? 1)))];
        double rounding = objective.RoundingError * weights.DefaultIfEmpty(1).Max();
        var qr = new HouseholderQr(jacobian.Rows, n);
        for (int j = 0; j < n; j++)
        {
            Vectors.Multiply(jacobian.Column(j)[..weights.Length], weights);
            jacobian.Column(j).CopyTo(qr.Matrix.Column(j));
        }

        qr.Factor();

        // A column that is tiny but not zero would look sound once scaled, though its parameter moves nothing beyond
        // rounding.
        Scales =
        [
            .. qr.ColumnNorms.Select(
                (norm, j) => AtBound[j] || norm * Math.Max(Math.Abs(x[j]), 1) <= rounding ? 0 : norm
            ),
        ];
        var svd = new JacobiSvd(n);
        svd.Factor(qr.R, Scales);
        double threshold = svd.Largest * RankTolerance.Of(objective.DerivativeError);
        int[] seen = [.. Enumerable.Range(0, n).Where(k => svd.Values[k] > threshold)];
        int[] unseen = [.. Enumerable.Range(0, n).Except(seen)];

        Rank = seen.Length;
        ConditionNumber =
            Rank > 0 && Rank == AtBound.Count(at => !at) ? svd.Largest / seen.Min(k => svd.Values[k]) : null;
        Identifiable =
        [
            .. Enumerable
                .Range(0, n)
                .Select(j => Scales[j] > 0 && Math.Sqrt(unseen.Sum(k => svd.V[j, k] * svd.V[j, k])) < NullShare),
        ];
        Directions = [.. seen.Select(k => svd.V.Column(k).ToArray())];
        Root =
        [
            .. Enumerable
                .Range(0, n)
                .Select(j => seen.Select(k => Scales[j] > 0 ? svd.V[j, k] / svd.Values[k] / Scales[j] : 0).ToArray()),
        ];

        Leverages = new double[Worth.Length];
        for (int k = 0; k < Rank; k++)
        {
            double[] u = Image(j => Root[j][k]);
            Vectors.Multiply(u, u);
            Vectors.AddScaled(Leverages, 1, u.AsSpan(0, Leverages.Length));
        }
    }

    /// <summary>Each row's residual in standard deviations.</summary>
    public double[] Residuals { get; }

    /// <summary>What each row is worth: 1 for a point, between 0 and 1 for a half-bracket.</summary>
    public double[] Worth { get; }

    /// <summary>The diagonal of the hat matrix, per row.</summary>
    public double[] Leverages { get; }

    public bool[] AtBound { get; }

    public bool[] Identifiable { get; }

    /// <summary>The length of each column; 0 for a parameter on a bound or without effect.</summary>
    public double[] Scales { get; }

    /// <summary>An orthonormal basis of the scaled directions that the data determine.</summary>
    public double[][] Directions { get; }

    /// <summary>L, by parameter, such that the covariance is L Lᵀ.</summary>
    public double[][] Root { get; }

    public int Rank { get; }

    /// <summary>Of the Jacobian with unit columns; null when rank is lost.</summary>
    public double? ConditionNumber { get; }

    /// <summary>
    /// How far each residual's noise moves the combination of parameters whose row of the root is given.
    /// </summary>
    public double[] Sensitivity(double[] root) => Image(j => Vectors.Dot(Root[j], root));

    private double[] Image(Func<int, double> direction)
    {
        var image = new double[jacobian.Rows];
        for (int j = 0; j < n; j++)
        {
            Vectors.AddScaled(image, direction(j), jacobian.Column(j));
        }

        return image;
    }
}
