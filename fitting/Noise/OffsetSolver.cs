using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>
/// Takes the studies' offsets out of a sum of squares, so that no optimiser or interval sees them as unknowns. At given
/// parameters the offset u of each study minimises, by itself,
/// <code>
///   Σᵢ mᵢ² ρ(zᵢ − u/σᵢ) + q u²/τ²
/// </code>
/// where m² and q say how much a row and the study count. The last term is one more residual. Its derivative by a
/// parameter is that of an implicit function. The work is linear in the rows, however many studies there are. For
/// one thread.
/// </summary>
/// <remarks>
/// Under a loss that is not convex a distant study has two minima: its offset takes the distance, or the tails do.
/// The lower is taken, so the cost is continuous, with a kink that no minimum can lie on.
/// </remarks>
internal sealed class OffsetSolver
{
    private const int MostSteps = 100;

    // A second minimum is looked for beyond this many τ, or where the cost is this much flatter than it should be.
    private const double FarOffset = 2;
    private const double FlatShare = 0.4;
    private const int MostTrials = 8;

    private readonly Sample sample;
    private readonly Loss loss;
    private readonly double[] multipliers;
    private readonly double[] inverseSigmas;

    // For each row, how far its study's offset follows a unit change of its z.
    private readonly double[] responses;
    private readonly double[] priorWeights;
    private readonly double[] offsetSlopes;
    private readonly Row[] buffer;
    private StudyNoise studies;

    /// <param name="multipliers">m, by row; read at each call.</param>
    public OffsetSolver(Sample sample, NoiseModel noise, Loss loss, double[] multipliers)
    {
        this.sample = sample;
        this.loss = loss;
        this.multipliers = multipliers;
        studies = noise.Studies!;
        inverseSigmas = new double[multipliers.Length];
        responses = new double[multipliers.Length];
        priorWeights = [.. studies.Units.Select(unit => noise.StudyWeight(unit, sample))];
        buffer = new Row[studies.Units.Max(unit => unit.Rows.Length)];
        offsetSlopes = new double[Count];
        Offsets = new double[Count];
        Pulls = new double[Count];
        SetNoise(noise);
    }

    /// <summary>The number of studies, and of the residuals that they add.</summary>
    public int Count => priorWeights.Length;

    /// <summary>u, at the point last solved.</summary>
    public double[] Offsets { get; }

    /// <summary>Σ ψ(z)/σ of each study's rows, about its offset. That is u/τ², and has a value at τ = 0 too.</summary>
    public double[] Pulls { get; }

    public void SetNoise(NoiseModel noise)
    {
        studies = noise.Studies!;
        for (int i = 0; i < inverseSigmas.Length; i++)
        {
            inverseSigmas[i] = 1 / noise.Sigma(i);
        }
    }

    /// <summary>Finds the offsets, takes them off the rows' z, and writes the residual that each adds.</summary>
    public void Solve(Span<double> z, Span<double> residuals)
    {
        for (int s = 0; s < Count; s++)
        {
            int[] indices = studies.Units[s].Rows;
            Span<Row> rows = buffer.AsSpan(0, indices.Length);
            for (int k = 0; k < indices.Length; k++)
            {
                int i = indices[k];
                rows[k] = new(z[i], inverseSigmas[i], multipliers[i] * multipliers[i], sample.Sides[i]);
            }

            double tau = studies.OffsetSd(s);
            bool isFree = tau > 0 && priorWeights[s] > 0;
            double stiffness = isFree ? priorWeights[s] / (tau * tau) : double.PositiveInfinity;
            double offset = isFree ? Minimum(rows, stiffness) : 0;
            Sums sums = SumsAt(rows, offset);
            double curvature = Math.Max(sums.Curvature + stiffness, 0.05 * (sums.Weight + stiffness));
            for (int k = 0; k < indices.Length; k++)
            {
                Row row = rows[k];
                z[indices[k]] = row.Weight > 0 ? row.At(offset) : row.Z;
                responses[indices[k]] = row.Weight * Curvature(row, offset) * row.InverseSigma / curvature;
            }

            Offsets[s] = offset;

            // Where the rows are far more precise than τ, their sum is mostly rounding.
            double pull = sums.Weight > stiffness ? stiffness * offset : sums.Pull;
            Pulls[s] = priorWeights[s] > 0 ? pull / priorWeights[s] : 0;
            residuals[s] = isFree ? offset * Math.Sqrt(stiffness) : 0;
        }
    }

    /// <summary>
    /// Turns the derivatives of z at fixed offsets into those with the offsets following, and writes the derivatives of
    /// the added residuals.
    /// </summary>
    public void Follow(Span<double> slopes, Span<double> ofResiduals)
    {
        ReadOnlySpan<int> unitOfRow = studies.UnitOfRow;
        Array.Clear(offsetSlopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            if (unitOfRow[i] >= 0)
            {
                offsetSlopes[unitOfRow[i]] += responses[i] * slopes[i];
            }
        }

        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] -= unitOfRow[i] >= 0 ? offsetSlopes[unitOfRow[i]] * inverseSigmas[i] : 0;
        }

        for (int s = 0; s < Count; s++)
        {
            double tau = studies.OffsetSd(s);
            ofResiduals[s] = tau > 0 ? offsetSlopes[s] * Math.Sqrt(priorWeights[s]) / tau : 0;
        }
    }

    private double Minimum(ReadOnlySpan<Row> rows, double stiffness)
    {
        double precision = 0;
        double sum = 0;
        bool isQuadratic = loss.Kind == LossKind.Squared;
        foreach (Row row in rows)
        {
            precision += row.Weight * row.InverseSigma * row.InverseSigma;
            sum += row.Weight * row.InverseSigma * row.Z;
            isQuadratic &= row.Side == 0;
        }

        double leastSquares = sum / (precision + stiffness);
        if (isQuadratic || !double.IsFinite(leastSquares))
        {
            return leastSquares;
        }

        double scale = 1 / Math.Sqrt(precision + stiffness);
        var (offset, curvature) = Descend(rows, stiffness, leastSquares, scale);
        bool isDoubtful =
            offset * offset * stiffness > FarOffset * FarOffset
            || curvature + stiffness < FlatShare * (precision + stiffness);
        return isDoubtful && !loss.IsConvex ? Lowest(rows, stiffness, offset, scale) : offset;
    }

    // The other starts are no offset at all, and the offsets that single rows would choose.
    private double Lowest(ReadOnlySpan<Row> rows, double stiffness, double offset, double scale)
    {
        double lowest = Cost(rows, stiffness, offset);
        int stride = (rows.Length + MostTrials - 1) / MostTrials;
        for (int k = -stride; k < rows.Length; k += stride)
        {
            double start = k < 0 ? 0 : rows[k].Z / rows[k].InverseSigma;
            double other = Descend(rows, stiffness, start, scale).Offset;
            double cost = Cost(rows, stiffness, other);
            if (cost < lowest - 1e-9)
            {
                (offset, lowest) = (other, cost);
            }
        }

        return offset;
    }

    // Newton's method on the slope. Once the minimum is bracketed, a step that would leave the bracket bisects it.
    private (double Offset, double Curvature) Descend(
        ReadOnlySpan<Row> rows,
        double stiffness,
        double offset,
        double scale
    )
    {
        double below = double.NegativeInfinity;
        double above = double.PositiveInfinity;
        Sums sums = default;
        for (int k = 0; k < MostSteps; k++)
        {
            sums = SumsAt(rows, offset);
            double downhill = sums.Pull - stiffness * offset;
            below = downhill > 0 ? offset : below;
            above = downhill < 0 ? offset : above;
            double step = downhill / Math.Max(sums.Curvature + stiffness, 0.25 * (sums.Weight + stiffness));

            // The error after a step of Newton's is of the order of its square.
            if (!(Math.Abs(step) > 1e-8 * scale + 1e-15 * Math.Abs(offset)))
            {
                return (offset + step, sums.Curvature);
            }

            offset = offset + step > below && offset + step < above ? offset + step : (below + above) / 2;
        }

        return (offset, sums.Curvature);
    }

    private Sums SumsAt(ReadOnlySpan<Row> rows, double offset)
    {
        double pull = 0;
        double curvature = 0;
        double weight = 0;
        foreach (Row row in rows)
        {
            double z = row.At(offset);
            double precision = row.Weight * row.InverseSigma * row.InverseSigma;
            double bend = Curvature(row, offset);
            double share = row.Side == 0 ? loss.Weight(z) : bend;
            double influence = row.Side == 0 ? z * share : -row.Side * Censoring.Hazard(row.Side * z);
            pull += row.Weight * row.InverseSigma * influence;
            curvature += precision * bend;
            weight += precision * share;
        }

        return new(pull, curvature, weight);
    }

    private double Curvature(Row row, double offset) =>
        row.Side == 0 ? loss.Curvature(row.At(offset)) : Censoring.Information(row.Side * row.At(offset));

    private double Cost(ReadOnlySpan<Row> rows, double stiffness, double offset)
    {
        double cost = stiffness * offset * offset;
        foreach (Row row in rows)
        {
            double residual = loss.Root(row.At(offset), row.Side).Residual;
            cost += row.Weight * residual * residual;
        }

        return cost;
    }

    private readonly record struct Row(double Z, double InverseSigma, double Weight, int Side)
    {
        public double At(double offset) => Z - offset * InverseSigma;
    }

    // Half the rows' downhill slope, half their curvature, and the curvature of the parabola that lies above them.
    private readonly record struct Sums(double Pull, double Curvature, double Weight);
}
