using System.Globalization;
using System.Text.RegularExpressions;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Formulas;
using Fitting.Objectives;

namespace Fitting.Tests.Support;

/// <summary>One of NIST's certified regression problems, read from its own file.</summary>
internal sealed partial record Nist(
    string Name,
    string Formula,
    bool Logarithmic,
    IReadOnlyList<Nist.Certified> Parameters,
    IReadOnlyList<Observation> Rows
)
{
    public static IReadOnlyList<Nist> Load(string folder) =>
        [.. Directory.GetFiles(folder, "*.dat").Order(StringComparer.Ordinal).Select(Read)];

    /// <summary>Correct digits, up to the 11 that NIST certifies.</summary>
    public static double Digits(double certified, double? value) =>
        value is not { } actual
            ? 0
            : Math.Clamp(-Math.Log10(Math.Abs(actual - certified) / (certified == 0 ? 1 : Math.Abs(certified))), 0, 11);

    /// <summary>
    /// From one of the two official starts. A linear problem has none; it starts at 0 or at −3, since the default of 1
    /// is the very solution of four.
    /// </summary>
    public FitProblem Problem(int start) =>
        new(Name, new FormulaModel(Formula, Parameters.Select(p => p.Name)), Rows)
        {
            Parameters = Parameters.ToDictionary(
                p => p.Name,
                p => new ParameterSetting { Start = p.Starts.Length > 0 ? p.Starts[start] : -3 * start }
            ),
            Residual = Logarithmic ? ResidualKind.Log : null,
        };

    private static Nist Read(string path)
    {
        static double[] Numbers(string text) =>
            [
                .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
            ];

        string[] lines = File.ReadAllLines(path);
        Certified[] parameters =
        [
            .. lines
                .Select(line => ParameterLine().Match(line))
                .Where(match => match.Success)
                .Select(match =>
                    Numbers(match.Groups[2].Value) is var numbers
                        ? new Certified(match.Groups[1].Value, numbers[..^2], numbers[^2], numbers[^1])
                        : null!
                ),
        ];
        double[][] data = [.. lines.Skip(60).Select(Numbers).Where(row => row.Length > 0)];
        string[] variables =
            data[0].Length == 2 ? ["x"] : [.. Enumerable.Range(1, data[0].Length - 1).Select(i => $"x{i}")];

        // The linear files abbreviate their polynomials, so those are written out from the parameters' numbers.
        Match equation = Equation().Match(string.Join('\n', lines.Take(60)));
        bool logarithmic = equation.Groups["log"].Success;
        string right =
            parameters[0].Starts.Length > 0
                ? Regex
                    .Replace(equation.Groups["right"].Value, @"\s+", " ")
                    .Replace('[', '(')
                    .Replace(']', ')')
                    .Replace("arctan", "atan", StringComparison.Ordinal)
                : string.Join(
                    " + ",
                    parameters.Select(p =>
                        p.Name == "B0" ? "B0"
                        : variables.Length > 1 ? $"{p.Name}*x{p.Name[1..]}"
                        : $"{p.Name}*x^{p.Name[1..]}"
                    )
                );
        return new(
            Path.GetFileNameWithoutExtension(path),
            logarithmic ? $"y = exp({right})" : $"y = {right}",
            logarithmic,
            parameters,
            [
                .. data.Select(row => new Observation(
                    new Conditions(variables.Zip(row.Skip(1), KeyValuePair.Create)),
                    "y",
                    row[0]
                )),
            ]
        );
    }

    [GeneratedRegex(@"^\s+([bB]\d+)\s+=?((?:\s*[-+]?[\d.]+(?:E[-+]?\d+)?){2,4})\s*$")]
    private static partial Regex ParameterLine();

    [GeneratedRegex(@"^ +(?:(?<log>log\[y\])|y) *=(?<right>[\s\S]+?)\+ +e\s*$", RegexOptions.Multiline)]
    private static partial Regex Equation();

    internal sealed record Certified(string Name, double[] Starts, double Value, double StandardError);
}
