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
TIGHT = {"xtol": 1e-15, "ftol": 1e-15, "max_nfev": 10_000}
MOST_DIGITS = 11

FUNCTOR = """{arrays}
struct F{number} {{
  template <class T> bool operator()(const T* b, T* r) const {{
    {parameters}
    for (int i = 0; i < {rows}; i++) {{
      {columns}
      r[i] = {model} - y{number}_[i];
    }}
    return true;
  }}
}};"""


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
    columns = [np.array(column) for column in run["columns"].values()]
    y = measured(run)

    def residuals(b):
        return value(b, *columns) - y

    def jacobian(b):
        # A constant slope is a scalar, and takes its length from y.
        return np.column_stack(np.broadcast_arrays(y, *slopes(b, *columns))[1:])

    return residuals, jacobian


def by_scipy(run, residuals, jacobian):
    return least_squares(residuals, run["start"], jacobian, method="lm", x_scale="jac", gtol=1e-15, **TIGHT).x


def by_lmfit(run, residuals, jacobian):
    def values(parameters):
        return [parameter.value for parameter in parameters.values()]

    start = lmfit.Parameters()
    for k, value in enumerate(run["start"]):
        start.add(f"b{k + 1}", value)
    fit = lmfit.minimize(
        lambda p: residuals(values(p)), start, Dfun=lambda p: jacobian(values(p)), nan_policy="propagate", **TIGHT
    )
    return values(fit.params)


def cxx_power(base, exponent):
    return f"(({base})*({base}))" if exponent == "2" else f"pow({base}, {exponent})"


def cxx_list(values):
    return "{" + ", ".join(repr(float(value)) for value in values) + "}"


def cxx_expression(right):
    """Ceres' own numbers need the functions outside std, and do not mix with integers."""
    powers = {"Pow": [(lambda base, exponent: True, cxx_power)]}
    code = sympy.cxxcode(right.subs(sympy.pi, np.pi), user_functions=powers).replace("std::", "")
    return re.sub(r"(?<![\w.])(\d+)(?![\w.])", r"\1.0", code)


def cxx_functor(number, run):
    """One autodiff functor, with all rows in one residual block."""
    right, parameters = expression(run)
    arrays = {**run["columns"], "y": measured(run)}
    return FUNCTOR.format(
        number=number,
        arrays="\n".join(f"static const double {name}{number}_[] = {cxx_list(arrays[name])};" for name in arrays),
        parameters=" ".join(f"const T& {name} = b[{k}];" for k, name in enumerate(parameters)),
        rows=len(run["y"]),
        columns=" ".join(f"const double {name} = {name}{number}_[i];" for name in run["columns"]),
        model=cxx_expression(right),
    )


def cxx_call(number, run):
    return f"Solve<F{number}, {len(run['start'])}>({len(run['y'])}, {cxx_list(run['start'])})"


def by_ceres(runs, work):
    """Writes the runs as C++, which solves and times them."""
    source = ['#include "ceres/ceres.h"', "#include <vector>", "using namespace ceres;"]
    source += [cxx_functor(number, run) for number, run in enumerate(runs)]
    source.append("#define RUNS " + ", ".join(cxx_call(number, run) for number, run in enumerate(runs)))
    (work / "problems.h").write_text("\n".join(source) + "\n")

    program = work / "ceres"
    compiler = ["g++", "-O3", "-DNDEBUG", "-std=c++17", "-I/usr/include/eigen3", f"-I{work}"]
    subprocess.run([*compiler, CERES_MAIN, "-o", program, "-lceres", "-lglog"], check=True)
    *lines, milliseconds = subprocess.run([program], check=True, capture_output=True, text=True).stdout.splitlines()
    return [[float(word) for word in line.split()] for line in lines], float(milliseconds)


def digits(run, found):
    worst_error = np.max(np.abs(np.array(found) / run["certified"] - 1))
    return np.nan_to_num(np.clip(-np.log10(worst_error), 0, MOST_DIGITS))


def report(name, runs, found, milliseconds):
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
