"""NIST's 54 runs by SciPy, lmfit and Ceres, as lines of name, runs solved, mean digits and milliseconds.

Usage: nist.py PROBLEMS.json WORK_FOLDER. Every peer gets exact derivatives and tight tolerances.
"""
import json
import re
import statistics
import subprocess
import sys
import time
import warnings
from pathlib import Path

import lmfit
import numpy as np
import sympy
from scipy.optimize import least_squares

CERES_MAIN = Path(__file__).with_name("ceres_main.cc")


def expression(run):
    """The model's right side and its parameters; Nelson is fitted in the logarithm."""
    parameters = sympy.symbols(f"b1:{len(run['start']) + 1}")
    right = sympy.sympify(run["formula"].split("=", 1)[1].replace("^", "**"))
    return (right.args[0] if run["logarithmic"] else right), parameters


def measured(run):
    return np.log(run["y"]) if run["logarithmic"] else np.array(run["y"])


def numpy_functions(run):
    right, parameters = expression(run)
    arguments = [parameters, *sympy.symbols(list(run["columns"]))]
    value = sympy.lambdify(arguments, right)
    slopes = sympy.lambdify(arguments, [right.diff(p) for p in parameters], cse=True)
    columns, y = [np.array(c) for c in run["columns"].values()], measured(run)
    return (lambda b: value(b, *columns) - y), (lambda b: np.column_stack(np.broadcast_arrays(y, *slopes(b, *columns))[1:]))


def by_scipy(run, residuals, jacobian):
    return least_squares(residuals, run["start"], jacobian, method="lm", x_scale="jac", xtol=1e-15, ftol=1e-15, gtol=1e-15, max_nfev=10_000).x


def by_lmfit(run, residuals, jacobian):
    start = lmfit.Parameters()
    for k, value in enumerate(run["start"]):
        start.add(f"b{k + 1}", value)
    values = lambda p: [v.value for v in p.values()]
    fit = lmfit.minimize(lambda p: residuals(values(p)), start, Dfun=lambda p: jacobian(values(p)), nan_policy="propagate", xtol=1e-15, ftol=1e-15, max_nfev=10_000)
    return values(fit.params)


def by_ceres(runs, work):
    """Writes one autodiff functor per run, with all rows in one residual block, and times them in C++."""
    source = ['#include "ceres/ceres.h"', "#include <vector>", "using namespace ceres;"]
    for i, run in enumerate(runs):
        right, parameters = expression(run)
        code = sympy.cxxcode(right.subs(sympy.pi, np.pi), user_functions={"Pow": [(lambda base, exponent: True, cxx_power)]}).replace("std::", "")
        code = re.sub(r"(?<![\w.])(\d+)(?![\w.])", r"\1.0", code)
        arrays = "".join(f"static const double {name}{i}_[] = {{{str(list(values))[1:-1]}}};\n" for name, values in [*run["columns"].items(), ("y", measured(run))])
        unpack = "".join(f"const T& {p} = b[{k}]; " for k, p in enumerate(parameters))
        row = "".join(f"const double {name} = {name}{i}_[i]; " for name in run["columns"])
        source.append(f"{arrays}struct F{i} {{ template <class T> bool operator()(const T* b, T* r) const {{ {unpack}"
                      f"for (int i = 0; i < {len(run['y'])}; i++) {{ {row}r[i] = {code} - y{i}_[i]; }} return true; }} }};")
    source.append("#define RUNS " + " ".join(f"Solve<F{i}, {len(run['start'])}>({len(run['y'])}, {{{str([float(v) for v in run['start']])[1:-1]}}})," for i, run in enumerate(runs)))
    (work / "problems.h").write_text("\n".join(source) + "\n")
    subprocess.run(["g++", "-O3", "-DNDEBUG", "-std=c++17", "-I/usr/include/eigen3", f"-I{work}", CERES_MAIN, "-o", work / "ceres", "-lceres", "-lglog"], check=True)
    *lines, milliseconds = subprocess.run([work / "ceres"], check=True, capture_output=True, text=True).stdout.splitlines()
    return [[float(word) for word in line.split()] for line in lines], float(milliseconds)


def cxx_power(base, exponent):
    return f"(({base})*({base}))" if exponent == "2" else f"pow({base}, {exponent})"


def report(name, runs, found, milliseconds):
    def digits(run, x):
        return np.nan_to_num(np.clip(-np.log10(np.max(np.abs(np.array(x) / run["certified"] - 1))), 0, 11))
    scores = [digits(run, x) for run, x in zip(runs, found)]
    print(f"{name}\t{sum(score >= 4 for score in scores)}\t{np.mean(scores):.2f}\t{milliseconds:.2f}", flush=True)


def main():
    warnings.simplefilter("ignore")
    runs = json.loads(Path(sys.argv[1]).read_text())
    report("Ceres", runs, *by_ceres(runs, Path(sys.argv[2]).resolve()))
    functions = [numpy_functions(run) for run in runs]
    for name, solve in [("SciPy", by_scipy), ("lmfit", by_lmfit)]:
        passes = []
        for _ in range(3):
            began = time.perf_counter()
            found = [solve(run, *pair) for run, pair in zip(runs, functions)]
            passes.append(1000 * (time.perf_counter() - began))
        report(name, runs, found, statistics.median(passes))


if __name__ == "__main__":
    main()
