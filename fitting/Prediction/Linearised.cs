using Fitting.LinearAlgebra;
using Fitting.Modelling;

namespace Fitting.Prediction;

/// <summary>
/// A prediction, and how far it moves along each column of the two parts of a <see cref="JointRoot"/>.
/// </summary>
internal sealed record Linearised(double Value, double[] Own, double[] Inherited)
{
    public double[] Moves => [.. Own, .. Inherited];

    public static Linearised[] Of(FittedModel fitted, IPreparedModel model, int count, JointRoot root)
    {
        int[] moving = root.Whole.Moving;
        var values = new double[count];
        var jacobian = new ColumnMatrix(count, moving.Length);
        model.Differentiate([.. fitted.Parameters], moving, values, jacobian);
        double[] Along(RootColumns part, int i) =>
            Array.ConvertAll(part.Columns, column => moving.Select((k, j) => jacobian[i, j] * column[k]).Sum());

        return [.. values.Select((value, i) => new Linearised(value, Along(root.Own, i), Along(root.Inherited, i)))];
    }
}
