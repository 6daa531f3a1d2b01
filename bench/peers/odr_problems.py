"""Seeded synthetic curves and lines with stated errors in both x and y. Each starts at the truth."""
from typing import NamedTuple

import numpy as np

from synthetic import Problem, Random, formula_of

CURVES = 200
LINES = 50


class Family(NamedTuple):
    """The ranges are those of the true parameters, in alphabetical order. The conditions run from 1 to 10."""

    name: str
    formula: str
    ranges: list[tuple[float, float]]
    relative_sigma_x: bool = False


LINE = Family("line", "a + b*x", [(5, 20), (0.5, 5)])
FAMILIES = [
    Family("exponential", "a*exp(-b*x)", [(1, 100), (0.1, 0.5)]),
    Family("power law", "a*x^b", [(0.5, 10), (0.4, 2.5)], relative_sigma_x=True),
    Family("saturation", "a*x/(b + x)", [(1, 100), (1, 6)], relative_sigma_x=True),
    Family("sigmoid", "a/(1 + exp(-b*(x - c)))", [(1, 100), (0.7, 2), (4, 7)]),
    Family("Gaussian peak", "a*exp(-((x - b)/c)^2/2) + d", [(5, 50), (4, 7), (0.9, 1.8), (1, 10)]),
    Family("quadratic", "a + b*x + c*x^2", [(1, 10), (-4, 2), (0.2, 1)]),
    Family("exponential and line, two conditions", "a*exp(-b*x) + c*z", [(10, 40), (0.1, 0.5), (0.5, 2)]),
    Family("power law, two conditions", "a*x^b*z^c", [(0.5, 10), (0.5, 2), (-1, -0.3)], relative_sigma_x=True),
]


def root_mean_square(values):
    return np.sqrt(np.mean(values**2))


def effect_of_x(formula, parameters, x, sigma_x):
    """The typical error in y that the errors of the conditions cause."""
    return root_mean_square(np.linalg.norm(formula.slopes(parameters, x) * sigma_x, axis=0))


def make_problem(seed, number, family):
    random = Random([seed, number])
    formula = formula_of(family.formula)
    truth = np.array([random.uniform(low, high) for low, high in family.ranges])
    rows = random.randint(12, 51)
    design = np.linspace(1, 10, rows)
    true_x = np.array([design, *(random.permutation(design) for _ in formula.conditions[1:])])
    true_y = formula.value(truth, true_x)

    # The whole error is 1 to 6 % of the range of y. The part from x is 0.1 to 10 times the part from y.
    whole_error = np.ptp(true_y) * random.log_uniform(0.01, 0.06)
    ratio = random.log_uniform(0.1, 10)
    error_in_y = whole_error / np.hypot(1, ratio)
    pattern = true_x if family.relative_sigma_x else np.ones_like(true_x)
    sigma_x = pattern * ratio * error_in_y / effect_of_x(formula, truth, true_x, pattern)
    sigma_y = np.full(rows, error_in_y)

    x = random.normal(true_x, sigma_x)
    while family.relative_sigma_x and np.any(x <= 0):
        x = random.normal(true_x, sigma_x)
    y = random.normal(true_y, sigma_y)
    return Problem(number, family.name, formula, truth, truth, x, y, sigma_x, sigma_y)


def make_curves(seed):
    return [make_problem(seed, number, FAMILIES[(number - 1) % len(FAMILIES)]) for number in range(1, CURVES + 1)]


def make_lines(seed):
    return [make_problem(seed, number, LINE) for number in range(CURVES + 1, CURVES + LINES + 1)]
