"""Solves the families' problems with SciPy and Ceres: exact derivatives, tight tolerances and solfit's budget.

Tests of the gradient's absolute size are off, because they would stop early wherever y is small.
"""
import hashlib
import json
import re
import subprocess
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
import scipy
import sympy
from scipy.optimize import least_squares

import solfit
from synthetic import Solution

BUDGET = 20_000
TOLERANCE = 1e-15
FROM_TRUTH = "SciPy from the truth"
CERES_MAIN = Path(__file__).with_name("family_ceres.cc")
FUNCTOR = """
struct Family{index} {{
  static constexpr int kParameters = {count};
  template <class T>
  static T Value(const T* parameters, double x) {{
    {declarations}
    return {expression};
  }}
}};
"""


def solve(problems):
    """The solutions, by solver."""
    return {
        "SciPy lm": [by_scipy(problem, "lm", problem.start) for problem in problems],
        "SciPy trf": [by_scipy(problem, "trf", problem.start) for problem in problems],
        "Ceres": by_ceres(problems),
        FROM_TRUTH: [by_scipy(problem, "lm", problem.truth) for problem in problems],
    }


def solve_with_cache(problems, folder):
    """The cache's name is a hash of the problems and of the peers' code, so a stale one is not read."""
    inputs = [solfit.to_json(problems), Path(__file__).read_text(), CERES_MAIN.read_text(), scipy.__version__]
    digest = hashlib.sha256("".join(inputs).encode()).hexdigest()
    path = folder / f"synthetic-families-{digest[:16]}.json"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(solve(problems), default=asdict))
    stored = json.loads(path.read_text())
    return {solver: [Solution(**fields) for fields in solutions] for solver, solutions in stored.items()}


class WatchedResiduals:
    """Keeps the lowest point so far, and ends a search that steps to NaN: SciPy would stay there for its budget."""

    def __init__(self, problem, start):
        self.problem = problem
        self.lowest_point = start
        self.lowest_rss = np.inf

    def __call__(self, parameters):
        if np.isnan(parameters).any():
            raise ValueError("The step is not a number.")
        residuals = self.problem.residuals(parameters)
        rss = residuals @ residuals
        if rss < self.lowest_rss:
            self.lowest_point = parameters.copy()
            self.lowest_rss = rss
        return residuals


def by_scipy(problem, method, start):
    residuals = WatchedResiduals(problem, start)
    try:
        fit = least_squares(
            residuals,
            start,
            problem.jacobian,
            method=method,
            x_scale="jac",
            ftol=TOLERANCE,
            xtol=TOLERANCE,
            gtol=TOLERANCE if method == "lm" else None,  # MINPACK's test is of a cosine, and so has no scale.
            max_nfev=BUDGET,
        )
    except (ValueError, np.linalg.LinAlgError) as error:
        # The residuals at the start, or a Jacobian or a step on the way, are not finite.
        return Solution(residuals.lowest_point.tolist(), success=False, reason=str(error))
    return Solution(fit.x.tolist(), bool(fit.success), fit.message)


def by_ceres(problems):
    formulas = list(dict.fromkeys(problem.formula for problem in problems))
    requests = "\n".join(ceres_request(problem, formulas.index(problem.formula)) for problem in problems)
    with tempfile.TemporaryDirectory() as work:
        program = compile_ceres(formulas, Path(work))
        command = [program, str(BUDGET), str(TOLERANCE)]
        process = subprocess.run(command, input=requests, stdout=subprocess.PIPE, text=True, check=True)
    return [ceres_solution(line) for line in process.stdout.splitlines()]


def ceres_request(problem, family):
    numbers = [family, len(problem.y), *problem.start, *problem.x[0], *problem.y]
    return " ".join(map(str, numbers))


def ceres_solution(line):
    termination, *parameters = line.split()
    return Solution([float(word) for word in parameters], termination == "CONVERGENCE", termination)


def compile_ceres(formulas, work):
    functors = "".join(functor(index, formula) for index, formula in enumerate(formulas))
    names = ", ".join(f"Family{index}" for index in range(len(formulas)))
    (work / "families.h").write_text(f"{functors}\n#define FAMILIES {names}\n")
    program = work / "ceres"
    options = ["-O1", "-DNDEBUG", "-std=c++17", "-I/usr/include/eigen3", f"-I{work}"]
    subprocess.run(["g++", *options, CERES_MAIN, "-o", program, "-lceres", "-lglog"], check=True)
    return program


def functor(index, formula):
    # Jets need unqualified functions and floating-point constants.
    expression = sympy.cxxcode(formula.expression).replace("std::", "")
    expression = re.sub(r"(?<![\w.])(\d+)(?![\w.])", r"\1.0", expression)
    declarations = " ".join(f"const T& {name} = parameters[{k}];" for k, name in enumerate(formula.parameters))
    return FUNCTOR.format(index=index, count=len(formula.parameters), declarations=declarations, expression=expression)
