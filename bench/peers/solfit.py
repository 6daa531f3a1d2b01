"""Solves synthetic problems with solfit, through SyntheticFits.cs."""
import json
import subprocess
from pathlib import Path

import numpy as np

from synthetic import Solution

DEFAULT_BENCH = Path(__file__).resolve().parents[1] / "bin/Release/net10.0/Fitting.Bench.dll"


def add_bench_argument(parser):
    parser.add_argument("--bench", type=Path, default=DEFAULT_BENCH, metavar="DLL", help="the built Fitting.Bench.dll")


def to_json(problems, absolute_sigmas=False):
    return json.dumps([_request(problem, absolute_sigmas) for problem in problems])


def solve(problems, bench, absolute_sigmas=False):
    answers = ask([_request(problem, absolute_sigmas) for problem in problems], bench)
    return [_solution(problem, answer) for problem, answer in zip(problems, answers, strict=True)]


def ask(requests, bench):
    command = ["dotnet", bench, "fit-synthetic"]
    process = subprocess.run(command, input=json.dumps(requests), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(process.stdout)


def _request(problem, absolute_sigmas):
    formula = problem.formula
    request = {
        "name": f"synthetic-{problem.number}",
        "formula": f"y = {formula.text}",
        "start": dict(zip(formula.parameters, problem.start.tolist())),
        "x": dict(zip(formula.conditions, problem.x.tolist())),
        "y": problem.y.tolist(),
        "absolute_sigmas": absolute_sigmas,
    }
    if problem.sigma_x is not None:
        request["sigma_x"] = dict(zip(formula.conditions, problem.sigma_x.tolist()))
    if problem.sigma_y is not None:
        request["sigma_y"] = problem.sigma_y.tolist()
    return request


def _solution(problem, answer):
    def in_order(by_name):
        return np.array([by_name.get(name) for name in problem.formula.parameters], float).tolist()

    return Solution(
        parameters=in_order(answer["values"]),
        success=answer["status"] == "Converged",
        reason=f"{answer['status']}: {answer['reason']}",
        evaluations=answer["evaluations"],
        standard_errors=in_order(answer["standard_errors"]),
    )
