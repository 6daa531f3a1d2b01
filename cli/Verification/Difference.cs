namespace Fitting.Cli.Verification;

/// <summary>One way in which a stored result is not what its rerun gives.</summary>
/// <param name="Text">A phrase that names the place and both values.</param>
internal sealed record Difference(Place Place, string Text);
