"""What the synthetic benchmarks share: a formula with exact derivatives, a problem, a solution and random numbers."""
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy


class Formula:
    """The right side of a model in solfit's notation. Its conditions are x and z; all other names are parameters.

    The methods take the parameters in alphabetical order, and x with one row for each condition.
    """

    def __init__(self, text):
        self.text = text
        self.expression = sympy.sympify(text.replace("^", "**"))
        names = sorted(symbol.name for symbol in self.expression.free_symbols)
        self.conditions = [name for name in names if name in ("x", "z")]
        self.parameters = [name for name in names if name not in self.conditions]
        arguments = [sympy.symbols(self.parameters), sympy.symbols(self.conditions)]
        self.value = sympy.lambdify(arguments, self.expression, "numpy")
        self._by_parameter = sympy.lambdify(arguments, self._derivatives(self.parameters), "numpy", cse=True)
        self._by_condition = sympy.lambdify(arguments, self._derivatives(self.conditions), "numpy", cse=True)

    def jacobian(self, parameters, x):
        """The derivatives, with a column for each parameter."""
        return _stack(self._by_parameter(parameters, x), x).T

    def slopes(self, parameters, x):
        """The derivatives by the conditions, in the shape of x."""
        return _stack(self._by_condition(parameters, x), x)

    def describe(self, parameters):
        return ", ".join(f"{name} = {value:.9g}" for name, value in zip(self.parameters, parameters))

    def _derivatives(self, names):
        return [self.expression.diff(name) for name in names]


def _stack(derivatives, x):
    """A constant derivative comes as a scalar, and is repeated for each observation."""
    return np.array(np.broadcast_arrays(x[0], *derivatives)[1:])


@cache
def formula_of(text):
    return Formula(text)


@dataclass(frozen=True)
class Problem:
    """Synthetic observations of a formula. x and sigma_x have one row for each condition."""

    number: int
    family: str
    formula: Formula
    truth: np.ndarray
    start: np.ndarray
    x: np.ndarray
    y: np.ndarray
    sigma_x: np.ndarray | None = None
    sigma_y: np.ndarray | None = None

    def residuals(self, parameters):
        return self.formula.value(parameters, self.x) - self.y

    def jacobian(self, parameters):
        return self.formula.jacobian(parameters, self.x)

    def rss(self, parameters):
        """Infinite where the model has no value. Extended precision keeps cancellation from passing for a good fit."""
        rss = float(np.sum(self.residuals(np.array(parameters, np.longdouble)) ** 2))
        return rss if np.isfinite(rss) else np.inf


@dataclass(frozen=True)
class Solution:
    """Where a solver stopped, and whether it claimed success. What it did not give is NaN or None."""

    parameters: list[float]
    success: bool
    reason: str
    evaluations: int | None = None
    standard_errors: list[float] | None = None


class Random(np.random.RandomState):
    """NumPy's legacy generator, whose streams do not change between versions."""

    def log_uniform(self, low, high, size=None):
        return np.exp(self.uniform(np.log(low), np.log(high), size))

    def sign(self):
        return self.choice([-1, 1])
