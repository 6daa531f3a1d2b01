using Fitting.Modelling;

namespace Fitting.Tests.Support;

/// <summary>y as any function of x and one parameter, for tests that watch or disturb the model's calls.</summary>
internal sealed class SyntheticModel(Func<double, double, double> function, ParameterInfo parameter) : ValueModel
{
    public override ModelInfo Info { get; } = new("synthetic", [parameter], [new("x", "")], [new("y", "")]);

    protected override double Evaluate(Query query, ReadOnlySpan<double> p) => function(query.Conditions["x"], p[0]);
}
