using Fitting.LinearAlgebra;

namespace Fitting.Tests.Engine;

public class LeastDistanceTests
{
    [Fact]
    public void Solve_RandomHalfSpacesSomeRepeated_AgreesWithAlternatingProjections() => Seeded.Repeat(200, random =>
        {
            double[] Draw() => [.. Enumerable.Range(0, 4).Select(_ => random.Between(-2, 2))];
            HalfSpace AboutOrigin(double[] normal) =>
                new([.. normal.Select(entry => entry / Vectors.Norm(normal))], random.Between(-1, -0.1));

            List<HalfSpace> spaces = [.. Enumerable.Range(0, 7).Select(_ => AboutOrigin(Draw()))];
            spaces.Add(spaces[0]);
            double[] from = [.. Draw().Select(entry => 3 * entry)];

            double[] nearest = LeastDistance.Solve(from, spaces, tolerance: 1e-12)!.Point;

            Assert.All(Hildreth(from, spaces).Zip(nearest), pair => Close.Absolute(pair.First, pair.Second, 1e-7));
        });

    [Fact]
    public void Solve_EmptyIntersection_GivesNothing() =>
        Assert.Null(LeastDistance.Solve([0, 0], [new([1, 0], 1), new([-1, 0], 0)], tolerance: 1e-12));

    private static double[] Hildreth(double[] from, List<HalfSpace> spaces)
    {
        double[] point = [.. from];
        var multipliers = new double[spaces.Count];
        for (int k = 0; k < 20_000 * spaces.Count; k++)
        {
            int i = k % spaces.Count;
            double change = Math.Max(-multipliers[i], spaces[i].Level - Vectors.Dot(spaces[i].Normal, point));
            multipliers[i] += change;
            Vectors.AddScaled(point, change, spaces[i].Normal);
        }

        return point;
    }
}
