using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Models;

namespace Fitting.Tests.Support;

/// <summary>
/// The database with the literature installed from ../shared, and the selections that the reference values use.
/// </summary>
internal static class Literature
{
    private static readonly Lazy<IReadOnlyList<Observation>> Loaded = new(() =>
    {
        using Workspace workspace = Workspace.WithLiterature();
        return [.. new StudyDatabase(workspace.Home).Studies.SelectMany(study => study.Rows)];
    });

    public static IReadOnlyList<Observation> All => Repository.Shared("literature").Length > 0 ? Loaded.Value : [];

    public static Observation[] Fetched =>
        [
            .. All.Where(row =>
                row.Origin.Source.StartsWith("Si-Na", StringComparison.Ordinal) || row.Study == "manning-1994"
            ),
        ];

    public static Observation[] PureWater => [.. Fetched.Where(row => Silica.WaterFraction(row.Conditions) == 1)];

    /// <summary>
    /// Manning (1994) and the eight states of Hunt and Manning's Table 1, with brackets at their rounded midpoints.
    /// </summary>
    public static Observation[] SixtyPoints =>
        [
            .. Study("manning-1994"),
            .. new (double T, double P, double X)[]
            {
                (900, 15, 0.061),
                (950, 15, 0.0933),
                (1000, 15, 0.174),
                (1050, 15, 0.3012),
                (900, 20, 0.0732),
                (950, 20, 0.1197),
                (1000, 20, 0.2328),
                (1100, 20, 0.5228),
            }.Select(s => new Observation(At(s.T, s.P), "x_SiO2", s.X) { Study = "hunt-manning-2012" }),
        ];

    public static Observation[] Study(string id) => [.. All.Where(row => row.Study == id)];

    public static Observation[] With(string solute) => [.. All.Where(row => row.Conditions.Find("x_" + solute) > 0)];

    public static Conditions At(double celsius, double kbar, params (string Name, double Value)[] more) =>
        Conditions.Of([("T", celsius + 273.15), ("P", kbar * 1000), .. more]);
}
