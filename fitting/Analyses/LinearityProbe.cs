using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Prediction;

namespace Fitting.Analyses;

/// <summary>How well the derivatives of a prediction describe it, within the uncertainty of the parameters.</summary>
internal enum Linearity
{
    Linear,

    /// <summary>They are a rough guide.</summary>
    Curved,

    /// <summary>They mislead: the prediction jumps, or is steep only just here, as at a critical point.</summary>
    Singular,
}

/// <summary>
/// Moves the parameters two standard deviations each way, in the direction that changes a prediction most, and compares
/// the change with what its derivatives promise. A jump that another direction would bring is seen only if the model
/// tells its margin to it.
/// </summary>
internal sealed class LinearityProbe(FittedModel fitted, JointRoot root, IReadOnlyList<Query> queries, bool isRelative)
{
    /// <summary>In standard deviations.</summary>
    public const double Reach = 2;

    // A change within this factor of the promised one counts as linear.
    private const double Factor = 2;

    // After this many halvings, only a jump still holds a fair share of the whole change.
    private const int Halvings = 12;
    private const double ShareOfJump = 0.2;

    private readonly bool[] isNearEdge = NearEdge(fitted, root, queries);

    /// <param name="index">Which of the queries the prediction answers.</param>
    public Linearity At(int index, Linearised prediction) =>
        isNearEdge[index] ? Linearity.Singular : AlongSteepest(queries[index], prediction);

    // A model that tells its margin to a jump shows it in every direction of the parameters.
    private static bool[] NearEdge(FittedModel fitted, JointRoot root, IReadOnlyList<Query> queries)
    {
        if (fitted.Model.JumpMargin is not { } margin)
        {
            return new bool[queries.Count];
        }

        IPreparedModel model = fitted.Model.Prepare([.. queries.Select(query => query with { Observable = margin })]);
        Linearised[] leads = Linearised.Of(fitted, model, queries.Count, root);
        return Array.ConvertAll(leads, lead => lead.Value < Reach * Vectors.Norm(lead.Moves));
    }

    private Linearity AlongSteepest(Query query, Linearised prediction)
    {
        double[] moves = prediction.Moves;
        double sd = Vectors.Norm(moves);
        if (sd <= 1e-9 * Math.Abs(prediction.Value))
        {
            return Linearity.Linear;
        }

        var direction = new double[fitted.Parameters.Count];
        foreach (var (column, move) in root.Whole.Columns.Zip(moves))
        {
            Vectors.AddScaled(direction, move / sd, column);
        }

        // In standard deviations of the prediction, so that a linear one changes by the step itself.
        IPreparedModel model = fitted.Model.Prepare([query]);
        double Change(double step)
        {
            double[] parameters = [.. fitted.Parameters];
            Vectors.AddScaled(parameters, step, direction);
            Span<double> value = stackalloc double[1];
            model.Evaluate(parameters, value);
            return isRelative
                ? Math.Log(value[0] / prediction.Value) * prediction.Value / sd
                : (value[0] - prediction.Value) / sd;
        }

        double[] steps = [-Reach, Reach];
        double[] ratios = Array.ConvertAll(steps, step => Change(step) / step);
        if (ratios.All(ratio => ratio is > 1 / Factor and < Factor))
        {
            return Linearity.Linear;
        }

        bool isSpike = ratios.All(ratio => Math.Abs(ratio) <= 1 / Factor);
        return isSpike || steps.Any(step => Jumps(Change, step)) ? Linearity.Singular : Linearity.Curved;
    }

    // Follows the half of the way that holds more of the change.
    private static bool Jumps(Func<double, double> change, double step)
    {
        (double Step, double Change) near = (0, 0);
        (double Step, double Change) far = (step, change(step));
        double whole = Math.Max(Math.Abs(far.Change), Reach);
        for (int k = 0; k < Halvings; k++)
        {
            double halfway = (near.Step + far.Step) / 2;
            (double Step, double Change) middle = (halfway, change(halfway));
            if (Math.Abs(middle.Change - near.Change) > Math.Abs(far.Change - middle.Change))
            {
                far = middle;
            }
            else
            {
                near = middle;
            }
        }

        return Math.Abs(far.Change - near.Change) > ShareOfJump * whole;
    }
}
