"""1,000 synthetic least-squares problems of common families, from poor starts, by solfit, SciPy and Ceres.

The best known RSS of a problem is the lowest that any solver reached, including SciPy started at the truth. A problem
is solved within 1e-6 of it. Every RSS is computed here, from the solver's parameters.
"""
import argparse
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import family_peers
import solfit
from family_problems import FAMILIES, make_problems, starts_at_one
from plateau import is_on_plateau
from synthetic import Problem, Solution
from tables import print_table

SOLVED_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Outcome:
    """One solver's solution of one problem, beside the best known."""

    problem: Problem
    solution: Solution
    best: Solution

    @property
    def rss(self):
        return self.problem.rss(self.solution.parameters)

    @property
    def best_rss(self):
        return self.problem.rss(self.best.parameters)

    @property
    def solved(self):
        return self.rss <= (1 + SOLVED_TOLERANCE) * self.best_rss

    @property
    def false_success(self):
        return self.solution.success and not self.solved

    @property
    def on_plateau(self):
        return np.isfinite(self.rss) and is_on_plateau(self.problem, self.solution.parameters, self.best.parameters)


def judge(problems, solutions_by_solver):
    """The outcomes, by solver."""
    outcomes = {solver: [] for solver in solutions_by_solver}
    for problem, *solutions in zip(problems, *solutions_by_solver.values(), strict=True):
        best = min(solutions, key=lambda solution: problem.rss(solution.parameters))
        for solver, solution in zip(outcomes, solutions):
            outcomes[solver].append(Outcome(problem, solution, best))
    return outcomes


def print_summary(problems, outcomes):
    def count(label, holds):
        return [label, *(sum(map(holds, own)) for own in outcomes.values())]

    def solved_among(label, includes):
        total = sum(map(includes, problems))
        return count(f"{label}, of {total}", lambda outcome: includes(outcome.problem) and outcome.solved)

    overall = [
        solved_among("Solved", lambda problem: True),
        solved_among("  from all ones", lambda problem: starts_at_one(problem.number)),
        solved_among("  from off the truth", lambda problem: not starts_at_one(problem.number)),
        count("Claimed success", lambda outcome: outcome.solution.success),
        count("  while a better fit exists", lambda outcome: outcome.false_success),
        count("    with a parameter on a plateau", lambda outcome: outcome.false_success and outcome.on_plateau),
        count("Solved without claiming it", lambda outcome: outcome.solved and not outcome.solution.success),
    ]
    print_table(["Problems", *outcomes], overall)

    by_family = [solved_among(family.name, lambda problem: problem.family == family.name) for family in FAMILIES]
    print_table(["Solved, by family", *outcomes], by_family)

    overflows = sum(problem.rss(problem.start) == np.inf for problem in problems)
    reported = [outcome.solution.evaluations for outcome in outcomes["solfit"]]
    evaluations = [number for number in reported if number is not None]
    print(f"Starts without a finite RSS: {overflows}")
    print(f"solfit's mean evaluations: {np.mean(evaluations):.0f}, over the {len(evaluations)} fits that report them")
    print()


def print_miss(outcome, peers_that_solved):
    problem = outcome.problem
    describe = problem.formula.describe
    plateau = ", on a plateau" if outcome.on_plateau else ""
    print(f"Problem {problem.number}, {problem.family}: y = {problem.formula.text}")
    print(f"  rows       {len(problem.y)}, x from {problem.x.min():.4g} to {problem.x.max():.4g}")
    print(f"  start      {describe(problem.start)}; RSS {problem.rss(problem.start):.9g}")
    print(f"  status     {outcome.solution.reason}")
    print(f"  solfit     {describe(outcome.solution.parameters)}; RSS {outcome.rss:.9g}{plateau}")
    print(f"  best       {describe(outcome.best.parameters)}; RSS {outcome.best_rss:.9g}")
    print(f"  solved by  {', '.join(peers_that_solved) or 'none from this start'}")
    print()


def print_misses(outcomes):
    for i, outcome in enumerate(outcomes["solfit"]):
        if not outcome.solved:
            print_miss(outcome, [solver for solver, own in outcomes.items() if own[i].solved])


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    solfit.add_bench_argument(parser)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="keep the peers' results here, and reuse them")
    parser.add_argument("--misses", action="store_true", help="list the problems that solfit did not solve")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    warnings.simplefilter("ignore", RuntimeWarning)
    problems = make_problems(arguments.seed)
    solutions = {"solfit": solfit.solve(problems, arguments.bench)}
    if arguments.cache:
        solutions |= family_peers.solve_with_cache(problems, arguments.cache)
    else:
        solutions |= family_peers.solve(problems)

    outcomes = judge(problems, solutions)
    del outcomes[family_peers.FROM_TRUTH]
    if arguments.misses:
        print_misses(outcomes)
    print(f"Synthetic problems of common families, seed {arguments.seed}")
    print_summary(problems, outcomes)


if __name__ == "__main__":
    main()
