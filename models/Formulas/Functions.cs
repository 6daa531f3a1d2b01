namespace Fitting.Models.Formulas;

/// <summary>The mathematical functions and constants that a formula can name.</summary>
internal static class Functions
{
    public const string If = "if";
    public const string Solve = "solve";
    public const string Pi = "pi";
    public const string GasConstant = "R";

    /// <summary>It takes a temperature and a pressure, or else those of the row.</summary>
    public const string WaterDensity = "rho_H2O";

    /// <summary>The functions of one argument whose names can be nothing else.</summary>
    public static IReadOnlyDictionary<string, Operation> Reserved { get; } =
        ByName(
            Operation.Exp,
            Operation.Ln,
            Operation.Log10,
            Operation.Sqrt,
            Operation.Abs,
            Operation.Sin,
            Operation.Cos,
            Operation.Tan,
            Operation.Atan,
            Operation.Tanh,
            Operation.Erf
        );

    /// <summary>All functions of one argument. Without one, a name that is not reserved is an ordinary name.</summary>
    public static IReadOnlyDictionary<string, Operation> OfOne { get; } =
        Reserved.Concat(ByName(Operation.Sinh, Operation.Cosh, Operation.Asin, Operation.Acos)).ToDictionary();

    /// <summary>The functions of two arguments or more.</summary>
    public static IReadOnlyDictionary<string, Operation> OfSeveral { get; } = ByName(Operation.Min, Operation.Max);

    /// <summary>All that can stand before a parenthesis.</summary>
    public static IReadOnlyList<string> Callable { get; } =
    [.. OfOne.Keys, .. OfSeveral.Keys, If, Solve, WaterDensity, .. FluidFunction.All.Select(fluid => fluid.Name)];

    /// <summary>Whether a bare name has a built-in value, which a parameter, line or column replaces.</summary>
    public static bool IsReplaceable(string name) => name == GasConstant || FluidFunction.Named(name) is not null;

    private static Dictionary<string, Operation> ByName(params Operation[] operations) =>
        operations.ToDictionary(operation => operation.ToString().ToLowerInvariant());
}
