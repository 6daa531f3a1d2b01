using System.Text.Json.Nodes;
using Fitting.Results;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Cli.Verification;

/// <summary>
/// The root L of a covariance is fixed only up to the signs and rotations of its columns, so L Lᵀ is compared in its
/// place. Strongly correlated parameters can each be right to a share of their errors and still predict nonsense; so
/// L Lᵀ and the estimates are also compared along the rerun's principal axes, in units of the error along each.
/// </summary>
internal static class CovarianceRoots
{
    public const string Product = "rootProduct";
    public const string ProductAlongAxes = "rootProductAlongAxes";
    public const string EstimatesAlongAxes = "estimatesAlongAxes";

    // Along a shorter axis, relative to the longest, the digits of a double do not resolve a share of the error.
    private const double ShortestAxis = 1e-9;

    /// <summary>Replaces the roots in a result, stored or rerun, by what does not depend on their columns.</summary>
    public static void Replace(JsonObject result, FitResult rerun)
    {
        ReplaceByProduct(result["inherited"]);
        if (ReplaceByProduct(result["covariance"]) is not { } root || rerun.Covariance is not { } covariance)
        {
            return;
        }

        if (root.RowCount != covariance.Parameters.Count || ToAxes(covariance) is not { } toAxes)
        {
            return;
        }

        double Shift(string name)
        {
            JsonNode? parameter = result["parameters"].Items().FirstOrDefault(item => item.At("name").Text() == name);
            return parameter.At("value").Number() - rerun[name].Value ?? 0;
        }

        var shifts = Vector<double>.Build.DenseOfEnumerable(covariance.Parameters.Select(Shift));
        result["covariance"]![ProductAlongAxes] = ProductOf(toAxes * root);
        result["covariance"]![EstimatesAlongAxes] = JsonValues.ListOf(toAxes * shifts);
    }

    private static Matrix<double>? ReplaceByProduct(JsonNode? holder)
    {
        if (holder.At("root").Table() is not [[_, ..], ..] rows)
        {
            return null;
        }

        var root = Matrix<double>.Build.DenseOfRowArrays(rows);
        holder!.AsObject().Remove("root");
        holder[Product] = ProductOf(root);
        return root;
    }

    private static JsonArray ProductOf(Matrix<double> root) =>
        JsonValues.TableOf(root.TransposeAndMultiply(root).ToRowArrays());

    // S⁻¹ Uᵀ D⁻¹, where D holds the standard errors and D⁻¹ L = U S Vᵀ.
    private static Matrix<double>? ToAxes(Covariance covariance)
    {
        var root = Matrix<double>.Build.DenseOfRows(covariance.Root);
        Vector<double> errors = root.RowNorms(2);
        if (!errors.ForAll(double.IsNormal, Zeros.Include))
        {
            return null;
        }

        var svd = root.NormalizeRows(2).Svd();
        int axes = svd.S.Count(length => length > ShortestAxis * svd.S[0]);
        return Matrix<double>.Build.Dense(axes, root.RowCount, (k, j) => svd.U[j, k] / svd.S[k] / errors[j]);
    }
}
