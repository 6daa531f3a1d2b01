using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Numerics;
using Fitting.Results;

namespace Fitting.Prediction;

/// <summary>
/// The uncertainty of all a result's parameters: from its own rows, and from the fits that it builds on.
/// </summary>
/// <param name="IsOverstated">
/// Whether the inherited part had to go without the offset by the refitted parameters.
/// </param>
internal sealed record JointRoot(RootColumns Own, RootColumns Inherited, bool IsOverstated = false)
{
    public RootColumns Whole => new([.. Own.Columns, .. Inherited.Columns], Math.Min(Own.Freedom, Inherited.Freedom));

    public static JointRoot Of(FittedModel fitted)
    {
        FitResult result = fitted.Result!;
        string[] names = [.. fitted.Model.Info.Parameters.Select(p => p.Name)];
        double[][] all = result.Covariance is { } covariance
            ? Spread(names, covariance.Parameters, covariance.Root)
            : [];
        if (result.Inherited is { } stored)
        {
            double[][] inherited = Spread(names, stored.Parameters, stored.Root);
            return new(
                new([.. all.SkipLast(inherited.Length)], stored.OwnDegreesOfFreedom ?? double.PositiveInfinity),
                new(inherited, stored.DegreesOfFreedom ?? double.PositiveInfinity)
            );
        }

        var own = new RootColumns(all, result.Parameters.Min(p => p.DegreesOfFreedom) ?? double.PositiveInfinity);
        return result.Basis is null ? new(own, RootColumns.None) : FromRows(fitted, own);
    }

    // The columns of a root whose rows are named, each spread over all the model's parameters.
    private static double[][] Spread(
        string[] names,
        IReadOnlyList<string> rowNames,
        IReadOnlyList<IReadOnlyList<double>> root
    )
    {
        var rows = rowNames.Zip(root).ToDictionary();
        double[] Column(int k) => Array.ConvertAll(names, name => rows.TryGetValue(name, out var row) ? row[k] : 0);

        return [.. Enumerable.Range(0, root.Count > 0 ? root[0].Count : 0).Select(Column)];
    }

    // Results of solfit 0.1 do not store how their free parameters follow the kept ones. Their rows tell, if they have
    // any.
    private static JointRoot FromRows(FittedModel fitted, RootColumns own)
    {
        FitResult result = fitted.Result!;
        var basis = new FittedModel(fitted.Model, result.Basis!);
        ParameterEstimate[] parameters = [.. fitted.Model.Info.Parameters.Select(p => result[p.Name])];
        int[] kept =
        [
            .. Enumerable
                .Range(0, parameters.Length)
                .Where(k => parameters[k].Fixed && parameters[k].Value == basis.Parameters[k]),
        ];
        int[] free = [.. Enumerable.Range(0, parameters.Length).Where(k => parameters[k].StandardError is not null)];
        RootColumns inherited = Of(basis).Whole.Only(kept);
        RowResult[] rows = [.. result.Rows.Where(row => row.Diagnostics is not null)];
        if (inherited.Columns.Length == 0 || rows.Length == 0)
        {
            return new(own, inherited, IsOverstated: inherited.Columns.Length > 0);
        }

        int[] columns = [.. free, .. inherited.Moving];
        var qr = new HouseholderQr(rows.Length + columns.Length, columns.Length);
        WriteWeightedJacobian(fitted, rows, columns, qr.Matrix);
        foreach (var (j, k) in free.Index())
        {
            qr.Matrix[rows.Length + j, j] = 1 / parameters[k].Prior?.Sd ?? 0;
        }

        qr.Factor();
        double[][] responses =
        [
            .. inherited.Moving.Select((_, m) => NegatedSolution(qr.R, free.Length, free.Length + m)),
        ];
        return new(own, inherited.WithResponses(free, responses));
    }

    private static void WriteWeightedJacobian(
        FittedModel fitted,
        RowResult[] rows,
        int[] columns,
        ColumnMatrix jacobian
    )
    {
        FitMethod method = fitted.Result!.Method!;
        var values = new double[rows.Length];
        fitted
            .Model.Prepare([.. rows.Select(row => new Query(row.Conditions, row.Observable))])
            .Differentiate([.. fitted.Parameters], columns, values, jacobian);
        foreach (var (i, row) in rows.Index())
        {
            var (residual, slope) = Misfit.Of(method.Residuals[row.Observable], values[i], row.Measured);
            double sigma = row.Diagnostics!.EffectiveSigma;
            double margin = (row.Kind == ObservationKind.LowerBound ? residual : -residual) / sigma;
            double boundWorth = method.Brackets == BracketTreatment.Midpoint ? 0.5 : Censoring.Information(margin);
            double factor = slope / sigma * (row.Kind == ObservationKind.Point ? 1 : Math.Sqrt(boundWorth));
            for (int j = 0; j < columns.Length; j++)
            {
                jacobian[i, j] *= factor;
            }
        }
    }

    // Solves R₁₁ s = −(a later column of R) by back substitution.
    private static double[] NegatedSolution(ColumnMatrix r, int size, int column)
    {
        var solution = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            double sum = r[i, column];
            for (int j = i + 1; j < size; j++)
            {
                sum += r[i, j] * solution[j];
            }

            solution[i] = -sum / r[i, i];
        }

        return solution;
    }
}
