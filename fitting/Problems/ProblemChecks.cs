using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Problems;

/// <summary>Refuses a problem that cannot be fitted as it is written.</summary>
internal static class ProblemChecks
{
    /// <summary>What can be told without the model.</summary>
    public static void CheckSettings(FitProblem problem)
    {
        if (problem.Observations.Count > Limits.Rows)
        {
            throw new InputException(
                null,
                $"The fit has {problem.Observations.Count} rows; the limit is {Limits.Rows}.",
                "Select fewer rows."
            );
        }

        if (problem.Anchor is { Sigma: not (> 0 and < double.PositiveInfinity) } anchor)
        {
            throw new InputException(anchor.Where, "The anchor's sigma must be above 0.", "Give a share such as 10 %.");
        }

        if (problem.Loss is { Kind: LossKind.Student, Tuning: not (>= 1 and < double.PositiveInfinity) })
        {
            throw new InputException(
                null,
                "The tuning of the student loss is its degrees of freedom, which must be at least 1.",
                "Leave it out for the usual 4."
            );
        }

        if (
            problem.StudyEffects is { OffsetSd: { } tau } effects
            && !(effects.Offset && tau >= 0 && double.IsFinite(tau))
        )
        {
            throw new InputException(
                null,
                "A stated standard deviation of the offsets must be 0 or more, and goes with offsets.",
                "Correct it, or leave it out to have it estimated."
            );
        }
    }

    public static void CheckRow(FitProblem problem, Observation row, ResidualKind kind)
    {
        static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

        if (!double.IsFinite(row.Value) || !IsPositive(row.Sigma ?? 1) || !IsPositive(row.Weight))
        {
            throw new InputException(
                row.Where,
                "The value must be finite, and its sigma and weight above 0.",
                "Correct the row or exclude it."
            );
        }

        if (kind == ResidualKind.Log && problem.Residual == ResidualKind.Relative && row.Value <= 0)
        {
            throw new InputException(
                row.Where,
                Invariant($"{row.Observable} is {row.Value}. ")
                    + "Offsets are factors beside relative residuals, and need values above 0.",
                "Set \"residual\": \"absolute\", or fit without offsets."
            );
        }

        if ((kind == ResidualKind.Log && row.Value <= 0) || (kind == ResidualKind.Relative && row.Value == 0))
        {
            throw new InputException(
                row.Where,
                Invariant($"{row.Observable} is {row.Value}, which has no {kind.Word()} residual."),
                "Write a value below the detection limit as <limit, exclude the row, or set \"residual\": \"absolute\"."
            );
        }
    }

    public static void CheckSize(PreparedFit fit)
    {
        int needed = fit.Problem.Anchor is null ? Math.Max(1, fit.Free.Count(k => fit.Parameters[k].Prior is null)) : 1;
        if (fit.Calibration.Length < needed)
        {
            string cause =
                $"The fit has {fit.Calibration.Length} calibration rows for {fit.Free.Length} free parameters.";
            throw new TooFewRowsException($"{cause} {Screening.Summary(fit.LeftOut)}".TrimEnd());
        }

        if ((long)fit.Calibration.Length * fit.Free.Length > Limits.JacobianEntries)
        {
            throw new InputException(
                null,
                $"Rows times free parameters exceeds the limit of {Limits.JacobianEntries}.",
                "Select fewer rows or free fewer parameters."
            );
        }
    }

    public static void CheckKept(FitProblem problem, string[] names)
    {
        if (
            problem.Elimination?.Keep.FirstOrDefault(pattern => !names.Any(name => Names.Matches(pattern, name))) is
            { } stray
        )
        {
            throw new InputException(
                null,
                $"There is no parameter '{Names.Shorten(stray)}' to keep.",
                Names.Suggest(stray, names)
            );
        }
    }
}
