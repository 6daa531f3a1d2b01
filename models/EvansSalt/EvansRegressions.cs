using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Minerals;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Models.EvansSalt;

/// <summary>The paper's further regressions on the c and d of its isotherms: Table 3 and equations 21 and 22.</summary>
internal static class EvansRegressions
{
    // One more than the coefficients of a plane, which leaves a degree of freedom for the scatter.
    private const int FewestIsotherms = 4;

    private const double LargestConditionNumber = 1e12;
    private const double OneBarInGpa = 1e-4;
    private const double JoulesPerKilojoule = 1000;

    private static readonly Predictor[] Predictors =
    [
        new("P", state => state.Gpa),
        new("T", state => state.T),
        new("ρ", state => state.Density),
        new("ε", state => Dielectric.Constant(state.T, state.Density)),
    ];

    public static IEnumerable<FindingTable> Of(IReadOnlyList<Observation> rows)
    {
        var byCoefficient = rows.Where(row => row.Observable is EvansDeclaration.C or EvansDeclaration.D)
            .GroupBy(row => row.Observable)
            .Where(group => group.Count() >= FewestIsotherms);
        foreach (var group in byCoefficient)
        {
            yield return PredictorComparison(group.Key, [.. group]);
        }

        List<Observation> positiveC = [.. rows.Where(row => row is { Observable: EvansDeclaration.C, Value: > 0 })];
        if (positiveC.Count >= FewestIsotherms && Species(positiveC) is { } species)
        {
            yield return species;
        }
    }

    private static FindingTable PredictorComparison(string coefficient, List<Observation> rows)
    {
        EvansState[] states = [.. rows.Select(row => EvansState.Of(row.Conditions))];
        double[] values = [.. rows.Select(row => row.Value)];

        double? Scatter(Predictor first, Predictor second)
        {
            double[] DesignRow(EvansState state) =>
                first == second ? [1, first.Of(state)] : [1, first.Of(state), second.Of(state)];

            return Regress(Array.ConvertAll(states, DesignRow), values)?.Scatter;
        }

        FindingRow TableRow(Predictor first) =>
            new(first.Name, [.. Predictors.Select(second => Scatter(first, second))]);

        return new(
            $"Predictors of {coefficient}",
            $"The standard deviation of {coefficient} about a plane in each pair of predictors, "
                + $"or a line on the diagonal, over {rows.Count} isotherms, unweighted: Table 3 of the paper. "
                + "ε is that of Sverjensky et al. (2014), a substitute for Archer & Wang (1990).",
            ["", .. Predictors.Select(predictor => predictor.Name)],
            [.. Predictors.Select(TableRow)]
        );
    }

    // H, S and V of the silica-salt species, from G = H − T S + V (P − 1 bar). Null unless T and P vary independently.
    private static FindingTable? Species(List<Observation> rows)
    {
        static double[] DesignRow(Observation row)
        {
            EvansState state = EvansState.Of(row.Conditions);
            return [1, -state.T, state.Gpa - OneBarInGpa];
        }

        if (Regress([.. rows.Select(DesignRow)], [.. rows.Select(SpeciesGibbsEnergy)]) is not { } fit)
        {
            return null;
        }

        FindingRow Coefficient(int column, string label, double paper, double uncertainty) =>
            new(label, [fit.Coefficients[column], fit.Errors[column], paper, uncertainty]);

        return new(
            "The species SiO₂·(NaCl)₀.₅",
            $"G = H − T S + V (P − 1 bar), regressed on the c of {rows.Count} isotherms "
                + "with the solutes of Holland & Powell (1998), beside equation 22 of the paper. "
                + "Equation 21 is used with its signs corrected: G = −RT ln K2 + G(quartz) + G(NaCl±).",
            ["", "This fit", "Standard error", "Paper", "Its uncertainty"],
            [
                Coefficient(0, "H (kJ/mol)", paper: -1040.2, uncertainty: 7.6),
                Coefficient(1, "S (kJ/(mol K))", paper: 0.169, uncertainty: 0.01),
                Coefficient(2, "V (kJ/(mol GPa))", paper: 31, uncertainty: 4),
                new("Scatter of G (kJ/mol)", [fit.Scatter, null, 6.5, null]),
            ]
        );
    }

    // G of the species in kJ/mol from a row's c, by K2 = c K1, with K1 from the data of Holland and Powell.
    // Each solute gains RT ln 55.508 on the mole-fraction scale; the species' own share is taken off again, so that H,
    // S and V are molal like the data set's.
    private static double SpeciesGibbsEnergy(Observation row)
    {
        EvansState state = EvansState.Of(row.Conditions);
        double t = state.T;
        double p = state.Gpa * EvansState.BarPerGpa;
        double rt = Physical.R * t;
        double scaleShift = rt * Math.Log(Physical.WaterMolality);

        double gQuartz = HollandPowellSilica.Quartz<Real>(t, p).Value;
        double gSilica = AqueousSpecies.Silica.Gibbs(t, p, state.Density) + scaleShift;
        double gSodium = AqueousSpecies.Sodium.Gibbs(t, p, state.Density);
        double gChloride = AqueousSpecies.Chloride.Gibbs(t, p, state.Density);
        double gSalt = (gSodium + gChloride) / 2 + scaleShift;

        double lnK1 = -(gSilica - gQuartz) / rt;
        double lnK2 = Math.Log(row.Value) + lnK1;
        double gSpecies = -rt * lnK2 + gQuartz + gSalt; // (21), with its signs corrected
        return (gSpecies - scaleShift) / JoulesPerKilojoule;
    }

    // Linear least squares by QR. The covariance is s² R⁻¹ R⁻ᵀ, so a standard error is s times the norm of a row of
    // R⁻¹. Null if the predictors are not finite, or not independent on these rows.
    private static LinearFit? Regress(double[][] predictors, double[] values)
    {
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(predictors);
        Vector<double> y = Vector<double>.Build.Dense(values);
        var qr = design.QR();
        bool hasFullRank = double.IsFinite(design.FrobeniusNorm()) && qr.R.ConditionNumber() < LargestConditionNumber;
        if (!hasFullRank)
        {
            return null;
        }

        Vector<double> coefficients = qr.Solve(y);
        int degreesOfFreedom = values.Length - design.ColumnCount;
        double scatter = (design * coefficients - y).L2Norm() / Math.Sqrt(degreesOfFreedom);
        Vector<double> errors = qr.R.Inverse().RowNorms(2) * scatter;
        return new(coefficients, errors, scatter);
    }

    private sealed record Predictor(string Name, Func<EvansState, double> Of);

    private sealed record LinearFit(Vector<double> Coefficients, Vector<double> Errors, double Scatter);
}
