"""Seeded synthetic least-squares problems of common families of curves.

A family's function gets the scale of y and the number of rows, and draws x and the true parameters such that the
curve's features lie among the rows, as they do in a planned experiment.
"""
from typing import Callable, NamedTuple

import numpy as np

from synthetic import Problem, Random, formula_of

COUNT = 1000
LARGEST_START_FACTOR = 100
GAS_CONSTANT = 8.314462618


def linear_design(random, rows, low, high):
    """Evenly spaced, or with each x anywhere in its share of the range."""
    if random.rand() < 0.5:
        return np.linspace(low, high, rows)
    return low + (high - low) * (np.arange(rows) + random.rand(rows)) / rows


def logarithmic_design(random, rows, low, high):
    return np.exp(linear_design(random, rows, np.log(low), np.log(high)))


def window(random, rows, largest_offset):
    """x over a span of 0.1 to 1,000. Half of the windows begin at 0, the others up to largest_offset spans away."""
    span = random.log_uniform(0.1, 1000)
    low = 0 if random.rand() < 0.5 else span * random.log_uniform(0.05, largest_offset)
    return linear_design(random, rows, low, low + span), low, span


def baseline(random, scale):
    sign = 1 if random.rand() < 0.8 else -1
    return sign * scale * random.log_uniform(0.03, 30)


def with_baseline(draw):
    """Adds the parameter d."""

    def draw_with_baseline(random, scale, rows):
        x, truth = draw(random, scale, rows)
        return x, truth | {"d": baseline(random, scale)}

    return draw_with_baseline


def decay(random, scale, rows):
    x, low, span = window(random, rows, largest_offset=1)
    rate = random.uniform(1, 6) / span
    return x, {"a": scale * np.exp(rate * low), "b": rate}


def growth(random, scale, rows):
    x, low, span = window(random, rows, largest_offset=1)
    rate = random.uniform(1, 5) / span
    return x, {"a": scale * np.exp(-rate * (low + span)), "b": rate}


def two_exponentials(random, scale, rows):
    span = random.log_uniform(0.1, 1000)
    slow_rate = random.uniform(1, 4) / span
    fast_rate = slow_rate * random.log_uniform(3, 20)
    fast_share = random.uniform(0.25, 0.75)
    x = logarithmic_design(random, rows, 0.1 / fast_rate, span)
    return x, {"a": scale * fast_share, "b": fast_rate, "c": scale * (1 - fast_share), "d": slow_rate}


def sigmoid(random, scale, rows):
    x, low, span = window(random, rows, largest_offset=20)
    return x, {"a": scale, "b": random.uniform(6, 20) / span, "c": low + span * random.uniform(0.3, 0.7)}


def hill(random, scale, rows):
    midpoint = random.log_uniform(1e-3, 1e3)
    x = logarithmic_design(random, rows, midpoint / random.log_uniform(5, 50), midpoint * random.log_uniform(5, 50))
    return x, {"a": scale, "b": random.uniform(0.7, 4), "c": midpoint}


def peak(random, scale, rows):
    x, low, span = window(random, rows, largest_offset=20)
    narrowest = max(0.04, 1 / rows)
    return x, {"a": scale, "b": low + span * random.uniform(0.3, 0.7), "c": span * random.uniform(narrowest, 0.2)}


def power_law(random, scale, rows):
    low = random.log_uniform(0.01, 100)
    x = logarithmic_design(random, rows, low, low * random.log_uniform(5, 300))
    exponent = random.sign() * random.uniform(0.3, 3)
    return x, {"a": scale / np.max(x**exponent), "b": exponent}


def michaelis_menten(random, scale, rows):
    half_saturation = random.log_uniform(1e-3, 1e3)
    high = half_saturation * random.log_uniform(2, 20)
    return linear_design(random, rows, high / rows, high), {"a": scale, "b": half_saturation}


def langmuir(random, scale, rows):
    x, truth = michaelis_menten(random, scale, rows)
    return x, truth | {"b": 1 / truth["b"]}


def exponential_rise(random, scale, rows):
    span = random.log_uniform(0.1, 1000)
    return linear_design(random, rows, span / rows, span), {"a": scale, "b": random.uniform(1, 8) / span}


def arrhenius(random, scale, rows):
    """x is in K and b in J/mol. The rate rises 5 to 1,000 times over the rows."""
    coldest = random.uniform(250, 900)
    hottest = coldest * random.uniform(1.15, 1.6)
    energy = GAS_CONSTANT * np.log(random.log_uniform(5, 1000)) / (1 / coldest - 1 / hottest)
    prefactor = scale * np.exp(energy / (GAS_CONSTANT * hottest))
    return linear_design(random, rows, coldest, hottest), {"a": prefactor, "b": energy}


class Family(NamedTuple):
    name: str
    formula: str
    draw: Callable


FAMILIES = [
    Family("decay", "a*exp(-b*x)", decay),
    Family("decay with offset", "a*exp(-b*x) + d", with_baseline(decay)),
    Family("growth", "a*exp(b*x)", growth),
    Family("growth with offset", "a*exp(b*x) + d", with_baseline(growth)),
    Family("two exponentials", "a*exp(-b*x) + c*exp(-d*x)", two_exponentials),
    Family("logistic", "a/(1 + exp(-b*(x - c)))", sigmoid),
    Family("logistic with offset", "a/(1 + exp(-b*(x - c))) + d", with_baseline(sigmoid)),
    Family("Hill", "a*x^b/(c^b + x^b)", hill),
    Family("Gompertz", "a*exp(-exp(-b*(x - c)))", sigmoid),
    Family("Gaussian peak", "a*exp(-((x - b)/c)^2/2) + d", with_baseline(peak)),
    Family("Lorentzian peak", "a/(1 + ((x - b)/c)^2) + d", with_baseline(peak)),
    Family("power law", "a*x^b", power_law),
    Family("power law with offset", "a*x^b + d", with_baseline(power_law)),
    Family("Michaelis-Menten", "a*x/(b + x)", michaelis_menten),
    Family("Langmuir", "a*b*x/(1 + b*x)", langmuir),
    Family("exponential rise", "a*(1 - exp(-b*x))", exponential_rise),
    Family("Arrhenius", f"a*exp(-b/({GAS_CONSTANT}*x))", arrhenius),
]


def starts_at_one(number):
    """The number of families is odd, so each family gets both kinds of start in turn."""
    return number % 2 == 1


def make_problem(seed, number):
    random = Random([seed, number])
    family = FAMILIES[(number - 1) % len(FAMILIES)]
    formula = formula_of(family.formula)
    rows = random.randint(8, 61)
    scale = random.log_uniform(1e-3, 1e5)
    design, truth_by_name = family.draw(random, scale, rows)
    x = np.array([design])
    truth = np.array([truth_by_name[name] for name in formula.parameters])

    curve = formula.value(truth, x)
    noise = np.ptp(curve) * random.log_uniform(0.002, 0.05)
    y = curve + noise * random.normal(size=rows)

    if starts_at_one(number):
        start = np.ones_like(truth)
    else:
        start = truth * random.log_uniform(1 / LARGEST_START_FACTOR, LARGEST_START_FACTOR, len(truth))
    return Problem(number, family.name, formula, truth, start, x, y)


def make_problems(seed):
    return [make_problem(seed, number) for number in range(1, COUNT + 1)]
