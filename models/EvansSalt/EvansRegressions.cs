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
    private static readonly (string Name, Func<EvansState, double> Of)[] Predictors =
    [
        ("P", s => s.Gpa),
        ("T", s => s.T),
        ("ρ", s => s.Density),
        ("ε", s => Dielectric.Constant(s.T, s.Density)),
    ];

    public static IEnumerable<FindingTable> Of(IReadOnlyList<Observation> rows)
    {
        foreach (
            var group in rows.Where(row => row.Observable is "c" or "d")
                .GroupBy(row => row.Observable)
                .Where(group => group.Count() > 3)
        )
        {
            yield return PredictorComparison(group.Key, [.. group]);
        }

        if (
            rows.Where(row => row is { Observable: "c", Value: > 0 }).ToList() is { Count: > 3 } positive
            && Species(positive) is { } species
        )
        {
            yield return species;
        }
    }

    private static FindingTable PredictorComparison(string coefficient, List<Observation> rows)
    {
        double? Scatter(params int[] chosen) =>
            Regress(
                [
                    .. rows.Select(row =>
                        chosen
                            .Distinct()
                            .Select(k => Predictors[k].Of(EvansState.Of(row.Conditions)))
                            .Prepend(1)
                            .ToArray()
                    ),
                ],
                [.. rows.Select(row => row.Value)]
            )?.Scatter;

        return new(
            $"Predictors of {coefficient}",
            $"The standard deviation of {coefficient} about a plane in each pair of predictors, or a line on the diagonal, over {rows.Count} isotherms, unweighted: Table 3 of the paper. "
                + "ε is that of Sverjensky et al. (2014), a substitute for Archer & Wang (1990).",
            ["", .. Predictors.Select(p => p.Name)],
            [
                .. Predictors.Select(
                    (first, i) => new FindingRow(first.Name, [.. Predictors.Select((_, j) => Scatter(i, j))])
                ),
            ]
        );
    }

    // K2 = c K1, with K1 from the data of Holland and Powell.
    // Each solute gains RT ln 55.508 on the mole-fraction scale; the species' own share is taken off again, so that H,
    // S and V are molal like the data set's.
    private static FindingTable? Species(List<Observation> rows)
    {
        static double Gibbs(Observation row)
        {
            EvansState s = EvansState.Of(row.Conditions);
            double rt = Physical.R * s.T,
                p = s.Gpa * 1e4,
                shift = rt * Math.Log(Physical.WaterMolality);
            double quartz = HollandPowellSilica.Quartz<Real>(s.T, p).Value;
            double lnK1 = -(AqueousSpecies.Silica.Gibbs(s.T, p, s.Density) + shift - quartz) / rt;
            double salt =
                (AqueousSpecies.Sodium.Gibbs(s.T, p, s.Density) + AqueousSpecies.Chloride.Gibbs(s.T, p, s.Density)) / 2
                + shift;
            return (-rt * (Math.Log(row.Value) + lnK1) + quartz + salt - shift) / 1000; // (21), with its signs corrected
        }

        return
            Regress(
                [.. rows.Select(row => EvansState.Of(row.Conditions)).Select(s => (double[])[1, -s.T, s.Gpa - 1e-4])],
                [.. rows.Select(Gibbs)]
            )
                is not { } fit
            ? null
            : new(
                "The species SiO₂·(NaCl)₀.₅",
                $"G = H − T S + V (P − 1 bar), regressed on the c of {rows.Count} isotherms with the solutes of Holland & Powell (1998), beside equation 22 of the paper. "
                    + "Equation 21 is used with its signs corrected: G = −RT ln K2 + G(quartz) + G(NaCl±).",
                ["", "This fit", "Standard error", "Paper", "Its uncertainty"],
                [
                    new("H (kJ/mol)", [fit.Coefficients[0], fit.Errors[0], -1040.2, 7.6]),
                    new("S (kJ/(mol K))", [fit.Coefficients[1], fit.Errors[1], 0.169, 0.01]),
                    new("V (kJ/(mol GPa))", [fit.Coefficients[2], fit.Errors[2], 31, 4]),
                    new("Scatter of G (kJ/mol)", [fit.Scatter, null, 6.5, null]),
                ]
            );
    }

    // Linear least squares by QR; null if the predictors are not independent on these rows.
    private static (Vector<double> Coefficients, Vector<double> Errors, double Scatter)? Regress(
        double[][] predictors,
        double[] values
    )
    {
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(predictors);
        Vector<double> y = Vector<double>.Build.Dense(values);
        var qr = design.QR();
        if (!double.IsFinite(design.FrobeniusNorm()) || !(qr.R.ConditionNumber() < 1e12))
        {
            return null;
        }

        Vector<double> coefficients = qr.Solve(y);
        double scatter = (design * coefficients - y).L2Norm() / Math.Sqrt(values.Length - design.ColumnCount);
        return (coefficients, qr.R.Inverse().RowNorms(2) * scatter, scatter);
    }
}
