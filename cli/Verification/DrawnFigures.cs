using System.Text.Json.Nodes;
using Fitting.Results;
using MathNet.Numerics.Statistics;

namespace Fitting.Cli.Verification;

/// <summary>
/// Holds the limits and marginals of a stored result against its own draws. Another processor may change the draws, but
/// not what follows from them; so one altered draw does not buy the wide tolerance of sampling for an altered limit.
/// </summary>
internal static class DrawnFigures
{
    // Of the draws' spread and of the figure, for the rounding of a sum.
    private const double Rounding = 1e-9;

    /// <param name="stored">With its draws.</param>
    public static List<Difference> Misstated(JsonObject stored, FitResult rerun)
    {
        double[][] ColumnsOf(string method) => DrawSummaries.Columns(stored.At(method, "draws").Table() ?? []);
        List<Difference> found = [];
        void Check(Place place, JsonNode? figure, double expected, double[] draws)
        {
            double tolerance = Rounding * (draws.StandardDeviation() + Math.Abs(expected));
            if (figure.Number() is { } value && Math.Abs(value - expected) > tolerance)
            {
                found.Add(
                    new(
                        place,
                        Invariant($"{place.Path} is stored as {value:G10}, but the stored draws give {expected:G10}")
                    )
                );
            }
        }

        void CheckLimits(string method, Func<JsonNode?, ParameterEstimate, double[], double, double> limit)
        {
            var free = rerun.Parameters.Index().Zip(stored["parameters"].Items()).Where(p => !p.First.Item.Fixed);
            foreach (var (((index, parameter), own), draws) in free.Zip(ColumnsOf(method)))
            {
                Place place = Place
                    .Root.Member("parameters")
                    .Item(index, parameter.Name)
                    .Member("intervals")
                    .Member(method);
                foreach (var (side, end) in own.At("intervals", method).Items().Index())
                {
                    Check(place.Item(side), end, limit(own, parameter, draws, side == 0 ? 0.025 : 0.975), draws);
                }
            }
        }

        double widening = stored.At("bootstrap", "widening").Number() ?? 1;
        CheckLimits("bootstrap", (own, parameter, draws, share) =>
        {
            double centre = own.At("value").Number() ?? parameter.Value;
            double end = centre + widening * (draws.QuantileCustom(share, QuantileDefinition.R6) - centre);
            return Math.Clamp(end, parameter.Min ?? double.NegativeInfinity, parameter.Max ?? double.PositiveInfinity);
        });
        CheckLimits("posterior", (_, _, draws, share) => draws.Quantile(share));

        foreach (
            var ((j, marginal), draws) in stored
                .At("posterior", "marginals")
                .Items()
                .Index()
                .Zip(ColumnsOf("posterior"))
        )
        {
            Place place = Place.Root.Member("posterior").Member("marginals").Item(j, marginal.At("name").Text());
            foreach (var (name, figure) in DrawSummaries.FiguresOf(draws))
            {
                Check(place.Member(name), marginal.At(name), figure!.GetValue<double>(), draws);
            }
        }

        return found;
    }
}
