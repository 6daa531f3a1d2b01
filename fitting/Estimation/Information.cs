using Fitting.LinearAlgebra;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Optimizers;

namespace Fitting.Estimation;

/// <summary>
/// What the rows and priors say about the parameters near an optimum: the Gauss-Newton information matrix JᵀWJ, held as
/// the SVD of W^½J with unit columns. Parameters that are on a bound or have collapsed count as fixed. The
/// offsets of studies are eliminated first, so that it allows for them.
/// </summary>
internal sealed class Information
{
    // A parameter is undetermined when this much of its axis lies in directions that the data do not see.
    private const double NullShare = 1e-5;

    // Terms that merge do so only to the square root of the cost's precision, which leaves their direction this much.
    private const double MergedTolerance = 1e-5;

    private readonly ColumnMatrix jacobian;
    private readonly double[][] nullDirections;
    private readonly int n;

    /// <param name="precisions">Multiplies the information of each row; by default as the noise model expects.</param>
    public Information(Objective objective, Optimum optimum, double[]? precisions = null)
    {
        IReadOnlyList<double> x = optimum.X;
        n = x.Count;
        jacobian = new ColumnMatrix(objective.ResidualCount, n);
        Residuals = objective.Standardise(x, jacobian);
        AtBound = [.. x.Select((value, j) => value <= objective.Lower[j] || value >= objective.Upper[j])];
        Held = [.. AtBound.Select((atBound, j) => atBound || optimum.Collapsed.Contains(j))];
        Worth = new double[objective.RowCount];
        WeightRoots = new double[objective.RowCount];
        for (int i = 0; i < Worth.Length; i++)
        {
            int side = objective.Sample.Sides[i];
            Worth[i] = objective.Sample.Counts[i] * (side == 0 ? 1 : Censoring.Information(side * Residuals[i]));
            double precision = precisions?[i] ?? (side == 0 ? objective.Noise.PointPrecision : 1);
            WeightRoots[i] = Math.Sqrt(Worth[i] * objective.Noise.Emphasis(i) * precision);
        }

        Projection = objective.Offsets is null ? null : new(objective.Noise, objective.Sample, WeightRoots);
        var qr = new HouseholderQr(jacobian.Rows, n);
        for (int j = 0; j < n; j++)
        {
            Weigh(jacobian.Column(j));
            Projection?.Project(jacobian.Column(j));
            jacobian.Column(j).CopyTo(qr.Matrix.Column(j));
        }

        qr.Factor();

        // A column that is tiny but not zero would look sound once scaled, though it moves nothing beyond rounding.
        double rounding = objective.RoundingError * WeightRoots.DefaultIfEmpty(1).Max();
        Scales =
        [
            .. qr.ColumnNorms.Select((norm, j) => Held[j] || norm * Math.Max(Math.Abs(x[j]), 1) <= rounding ? 0 : norm),
        ];
        var svd = new JacobiSvd(n);
        svd.Factor(qr.R, Scales);
        double tolerance = optimum.Merged.Count > 0 ? MergedTolerance : RankTolerance.Of(objective.DerivativeError);
        double threshold = svd.Largest * tolerance;

        var axes = svd.PrincipalAxes(threshold);
        double[] RootRow(int j) =>
            Array.ConvertAll(axes, axis => Scales[j] > 0 ? axis.Vector[j] / axis.Value / Scales[j] : 0);
        double NullPart(int j) => Math.Sqrt(nullDirections.Sum(direction => direction[j] * direction[j]));

        Rank = axes.Length;
        Directions = Array.ConvertAll(axes, axis => axis.Vector);

        nullDirections =
        [
            .. Enumerable.Range(0, n).Where(k => svd.Values[k] <= threshold).Select(k => svd.V.Column(k).ToArray()),
        ];
        ConditionNumber = Rank > 0 && Rank == Held.Count(held => !held) ? svd.Largest / axes[^1].Value : null;
        Identifiable =
        [
            .. Enumerable
                .Range(0, n)
                .Select(j => Scales[j] > 0 && NullPart(j) < (optimum.Merged.Count > 0 ? 100 : 1) * NullShare),
        ];
        Root = [.. Enumerable.Range(0, n).Select(RootRow)];
        var leverages = new double[jacobian.Rows];
        StudyComponents = new double[Rank][];
        for (int k = 0; k < Rank; k++)
        {
            double[] u = LeftVector(k);
            StudyComponents[k] = Projection?.BetweenStudies(u) ?? [];
            Vectors.Multiply(u, u);
            Vectors.AddScaled(leverages, 1, u);
        }

        AnchorLeverage = leverages[objective.PseudoRows].Sum();
        ParameterLeverages = leverages[..Worth.Length];
        Leverages = Projection is null
            ? ParameterLeverages
            : [.. ParameterLeverages.Select((leverage, i) => leverage + Projection.OffsetLeverage(i))];
        StudyMean Mean(int s) =>
            new(
                Projection!.Precision(s),
                objective.Offsets!.Offsets[s],
                objective.Offsets.Pulls[s],
                StudyComponents.Sum(along => along[s] * along[s])
            );

        StudyMeans = [.. Enumerable.Range(0, objective.Offsets?.Count ?? 0).Select(Mean)];
    }

    /// <summary>Each row's residual in standard deviations, and then those of the priors and offsets.</summary>
    public double[] Residuals { get; }

    /// <summary>What each row is worth: 1 for a point, between 0 and 1 for a half-bracket.</summary>
    public double[] Worth { get; }

    /// <summary>W^½, per row.</summary>
    public double[] WeightRoots { get; }

    /// <summary>The diagonal of the hat matrix, per row: the share that the parameters and an offset take up.</summary>
    public double[] Leverages { get; }

    /// <summary>The part of that which is due to the parameters.</summary>
    public double[] ParameterLeverages { get; }

    /// <summary>The sum of the leverages of the anchor's pseudo-rows.</summary>
    public double AnchorLeverage { get; }

    /// <summary>Null without study effects.</summary>
    public StudyProjection? Projection { get; }

    /// <summary>For each column of U, its component along the mean of each study.</summary>
    public double[][] StudyComponents { get; }

    /// <summary>One for each unit of the study effects.</summary>
    public StudyMean[] StudyMeans { get; }

    public bool[] AtBound { get; }

    /// <summary>On a bound, or collapsed.</summary>
    public bool[] Held { get; }

    public bool[] Identifiable { get; }

    /// <summary>The length of each column; 0 for a parameter that is held or without effect.</summary>
    public double[] Scales { get; }

    /// <summary>An orthonormal basis of the scaled directions that the data determine.</summary>
    public double[][] Directions { get; }

    /// <summary>L, by parameter, such that the inverse of the information matrix is L Lᵀ.</summary>
    public double[][] Root { get; }

    public int Rank { get; }

    /// <summary>Of the Jacobian with unit columns; null when rank is lost.</summary>
    public double? ConditionNumber { get; }

    /// <summary>
    /// The changes of several parameters at once, in their own units, that move no residual to first order.
    /// </summary>
    public IEnumerable<double[]> TradeOffs =>
        nullDirections
            .Select(direction => direction.Select((v, j) => Scales[j] > 0 ? v / Scales[j] : 0).ToArray())
            .Where(move => move.Any(v => v != 0));

    /// <summary>Column k of the orthonormal U = W^½J L: the residuals' share in one determined direction.</summary>
    public double[] LeftVector(int k) => Image(j => Root[j][k]);

    /// <summary>How far each residual's noise moves a parameter, or a combination, with a given row of L.</summary>
    public double[] Sensitivity(double[] rootRow) => Image(j => Vectors.Dot(Root[j], rootRow));

    /// <summary>How the optimum moves when the standard residuals change by this much: −L Uᵀ W^½ Δz.</summary>
    public double[] Response(ReadOnlySpan<double> change)
    {
        double[] weighted = [.. change];
        Weigh(weighted);
        double[] components = [.. Enumerable.Range(0, Rank).Select(k => Vectors.Dot(LeftVector(k), weighted))];
        return Array.ConvertAll(Root, row => -Vectors.Dot(row, components));
    }

    /// <summary>
    /// Whether the data fix a quantity with this gradient, although they may not fix every parameter.
    /// </summary>
    public bool Determines(double[] gradient)
    {
        double[] scaled = [.. gradient.Select((slope, j) => Scales[j] > 0 ? slope / Scales[j] : 0)];
        bool needsIdle = gradient.Where((slope, j) => Scales[j] == 0 && !Held[j] && slope != 0).Any();
        return !needsIdle
            && nullDirections.All(direction =>
                Math.Abs(Vectors.Dot(direction, scaled)) <= NullShare * Vectors.Norm(scaled)
            );
    }

    private void Weigh(Span<double> column) => Vectors.Multiply(column[..WeightRoots.Length], WeightRoots);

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
