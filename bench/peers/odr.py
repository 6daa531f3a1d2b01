"""Synthetic curves and lines with errors in x and y, by solfit and by ODRPACK (scipy.odr), and the lines by Deming.

Each is fitted twice. With relative sigmas, solfit's default, ODRPACK's standard errors are scaled by its residual
variance. With absolute sigmas neither is scaled. The difference of a fit is that of its worst parameter.
"""
import argparse
from dataclasses import dataclass

import numpy as np
import scipy.odr

import solfit
from odr_problems import effect_of_x, make_curves, make_lines, root_mean_square
from synthetic import Problem, Solution
from tables import print_table

TOLERANCE = 1e-15
NOTABLE_DIFFERENCE = 0.2
EXACT_DERIVATIVES = 3
CONVERGED = (1, 2, 3)


@dataclass(frozen=True)
class Comparison:
    problem: Problem
    ours: Solution
    odrpack: Solution

    @property
    def both_converged(self):
        return self.ours.success and self.odrpack.success

    @property
    def difference(self):
        """In ODRPACK's standard errors."""
        distances = np.abs(np.subtract(self.ours.parameters, self.odrpack.parameters))
        return np.max(distances / self.odrpack.standard_errors)

    @property
    def error_ratios(self):
        return np.divide(self.ours.standard_errors, self.odrpack.standard_errors)


def by_odrpack(problem, absolute_sigmas):
    formula = problem.formula
    model = scipy.odr.Model(
        lambda beta, x: formula.value(beta, np.atleast_2d(x)),
        fjacb=lambda beta, x: formula.jacobian(beta, np.atleast_2d(x)).T,
        fjacd=lambda beta, x: formula.slopes(beta, np.atleast_2d(x)).reshape(x.shape),
    )
    data = scipy.odr.RealData(problem.x.squeeze(), problem.y, sx=problem.sigma_x.squeeze(), sy=problem.sigma_y)
    solver = scipy.odr.ODR(data, model, problem.start, sstol=TOLERANCE, partol=TOLERANCE, maxit=10_000)
    solver.set_job(deriv=EXACT_DERIVATIVES)
    fit = solver.run()
    errors = np.sqrt(np.diag(fit.cov_beta)) if absolute_sigmas else fit.sd_beta
    reason = "; ".join(fit.stopreason)
    return Solution(fit.beta.tolist(), fit.info in CONVERGED, reason, standard_errors=errors.tolist())


def by_deming(line):
    """The intercept and the slope, in closed form, when all rows have the same sigmas."""
    x = line.x[0]
    variance_ratio = (line.sigma_y[0] / line.sigma_x[0, 0]) ** 2
    (s_xx, s_xy), (_, s_yy) = np.cov(x, line.y)
    excess = s_yy - variance_ratio * s_xx
    slope = (excess + np.sqrt(excess**2 + 4 * variance_ratio * s_xy**2)) / (2 * s_xy)
    intercept = line.y.mean() - slope * x.mean()
    return np.array([intercept, slope])


def compare(problems, bench, absolute_sigmas):
    solutions = solfit.solve(problems, bench, absolute_sigmas)
    return [
        Comparison(problem, solution, by_odrpack(problem, absolute_sigmas))
        for problem, solution in zip(problems, solutions)
    ]


def summarise(comparisons):
    """The figures of one column, by label. Differences and ratios are of the fits in which both converged."""
    converged = [comparison for comparison in comparisons if comparison.both_converged]
    figures = {
        "Problems": len(comparisons),
        "solfit did not converge": sum(not comparison.ours.success for comparison in comparisons),
        "ODRPACK did not converge": sum(not comparison.odrpack.success for comparison in comparisons),
    }
    if not converged:
        return figures

    differences = np.array([comparison.difference for comparison in converged])
    ratios = np.concatenate([comparison.error_ratios for comparison in converged])
    return figures | {
        "Median difference, in standard errors": f"{np.median(differences):.2g}",
        "Largest difference": f"{differences.max():.3g}",
        f"Fits beyond {NOTABLE_DIFFERENCE}": np.sum(differences > NOTABLE_DIFFERENCE),
        "Standard errors, solfit over ODRPACK": f"{np.nanmin(ratios):.4f} to {np.nanmax(ratios):.4f}",
        "Standard errors that solfit lacks": np.sum(np.isnan(ratios)),
    }


def summarise_deming(lines):
    def largest_difference(solutions):
        ratios = [solution.parameters / by_deming(line.problem) for line, solution in zip(lines, solutions)]
        return f"{np.max(np.abs(np.array(ratios) - 1)):.2g}"

    return {
        "Largest relative difference from Deming": largest_difference(line.ours for line in lines),
        "  and that of ODRPACK": largest_difference(line.odrpack for line in lines),
    }


def print_case(comparison):
    problem = comparison.problem
    describe = problem.formula.describe
    ratio = effect_of_x(problem.formula, problem.truth, problem.x, problem.sigma_x) / root_mean_square(problem.sigma_y)
    print(f"Problem {problem.number}, {problem.family}: y = {problem.formula.text}")
    print(f"  {len(problem.y)} rows; the errors in x weigh {ratio:.2g} times those in y")
    print(f"  difference {comparison.difference:.3g} standard errors")
    for name, solution in [("solfit", comparison.ours), ("ODRPACK", comparison.odrpack)]:
        print(f"  {name:10} {describe(solution.parameters)} ({solution.reason})")
        print(f"    errors   {describe(solution.standard_errors)}")
    print()


def print_worst(comparisons, count):
    """Fits that did not converge come first."""
    ranked = sorted(comparisons, key=lambda case: case.difference if case.both_converged else np.inf, reverse=True)
    for comparison in ranked[:count]:
        print_case(comparison)


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    solfit.add_bench_argument(parser)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--worst", type=int, default=0, metavar="COUNT", help="list the largest differences")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    for kind, absolute_sigmas in [("relative", False), ("absolute", True)]:
        curves = compare(make_curves(arguments.seed), arguments.bench, absolute_sigmas)
        lines = compare(make_lines(arguments.seed), arguments.bench, absolute_sigmas)
        of_curves = summarise(curves)
        of_lines = summarise(lines) | summarise_deming(lines)
        rows = [[label, of_curves.get(label, "-"), of_lines.get(label, "-")] for label in of_curves | of_lines]
        print(f"Synthetic data with errors in x, seed {arguments.seed}, {kind} sigmas")
        print_table(["", "Curves", "Lines"], rows)
        print_worst(curves + lines, arguments.worst)


if __name__ == "__main__":
    main()
