"""The sixty-point subregular refit and its bootstrap in vectorised NumPy and SciPy.

Usage: bootstrap.py RESULT.json rows|residuals exact|differences REPLICATES
The result supplies the rows and the published values. The Jacobian is derived by hand, or is SciPy's differences.
Prints the RSS of the fit, the share of replicates that did not end at a stationary point, and milliseconds a replicate.
"""

import json
import sys
import time

import numpy as np
from scipy.optimize import least_squares

R = 8.314462618
LOGITS = np.linspace(-9, 4, 53)
NEWTON_ITERATIONS = 20
LONGEST_STEP = 0.25


class Subregular:
    """ln x at quartz saturation on fixed rows. The stable root is picked on a grid and refined by Newton's method.

    The energy of hydroxylation g and the interaction energies ws and wh are each linear in their parameters.
    y is 1 - x, u is ln(x/y), and oh is the amount of hydroxyl. A suffix 1 or 2 marks a derivative by x.
    """

    def __init__(self, t, p):
        one = np.ones_like(t)
        above_6_kbar = p / 1000 - 6
        melting_point = 1968.75 + 35.46 * above_6_kbar - 0.3766 * above_6_kbar * above_6_kbar
        self.rt = R * t
        self.melting = 5.53 * (melting_point - t)
        self.bases = [
            np.column_stack([one, t, p, p * p, t * t, p * t]),
            np.column_stack([one, t, p, p * p]),
            np.column_stack([one, t, p]),
        ]
        self.grid = 1 / (1 + np.exp(-LOGITS[:, None]))
        self.ideal = self.grid * np.log(self.grid) + (1 - self.grid) * np.log1p(-self.grid)
        self.solved_for = None
        self.ln_x = None
        self.slopes = None

    def values(self, parameters):
        self.solve(parameters)
        return self.ln_x

    def jacobian(self, parameters):
        self.solve(parameters)
        return np.hstack([slope[:, None] * basis for slope, basis in zip(self.slopes, self.bases)])

    def best_logit(self, g, ws, wh, k):
        x = self.grid
        pairs = 2 * x * (1 - x)
        oh = 2 * pairs / ((1 + x) / 2 + np.sqrt((0.5 - 1.5 * x) ** 2 + 4 * k * pairs))
        excess = pairs / 2 * (ws * (1 - x) + wh * x) - g * oh
        return LOGITS[np.argmin((self.rt * self.ideal + excess + x * self.melting) / (1 - x), axis=0)]

    def solve(self, parameters):
        """Finds ln x and its slopes by g, ws and wh, unless the last call had the same parameters."""
        if self.solved_for is not None and np.array_equal(parameters, self.solved_for):
            return
        parts = parameters[:6], parameters[6:10], parameters[10:]
        g, ws, wh = (basis @ part for basis, part in zip(self.bases, parts))
        k = np.exp(2 * g / self.rt)
        u = self.best_logit(g, ws, wh, k)
        for _ in range(NEWTON_ITERATIONS):
            x = 1 / (1 + np.exp(-u))
            y = 1 - x
            root = np.sqrt((0.5 - 1.5 * x) ** 2 + 8 * k * x * y)
            root1 = (2.25 * x - 0.75 + 4 * k * (y - x)) / root
            root2 = (2.25 - 8 * k - root1 * root1) / root
            divisor = (1 + x) / 2 + root
            divisor1 = 0.5 + root1
            oh = 4 * x * y / divisor
            oh1 = (4 * (y - x) - oh * divisor1) / divisor
            oh2 = (-8 - 2 * oh1 * divisor1 - oh * root2) / divisor

            # The chemical potential of silica above that of quartz, and its derivatives.
            mu_by_ws = y * y * (1 - 2 * x)
            mu_by_wh = 2 * x * y * y
            mu_by_g = -(oh + y * oh1)
            mu = self.rt * np.log(x) + ws * mu_by_ws + wh * mu_by_wh + g * mu_by_g + self.melting
            mu1 = self.rt / x + y * (ws * (6 * x - 4) + wh * (2 - 6 * x) - g * oh2)
            step = np.clip(mu / np.abs(mu1 * x * y), -LONGEST_STEP, LONGEST_STEP)
            u = u - step
            if np.max(np.abs(step)) < 1e-9:
                break

        # g also acts through k.
        root_by_k = 4 * x * y / root
        root1_by_k = (4 * (y - x) - root1 * 4 * x * y / root) / root
        oh_by_k = -oh * root_by_k / divisor
        oh1_by_k = (-oh_by_k * divisor1 - oh * root1_by_k - oh1 * root_by_k) / divisor
        mu_by_g = mu_by_g - g * (oh_by_k + y * oh1_by_k) * 2 * k / self.rt

        self.solved_for = parameters.copy()
        self.ln_x = -np.log1p(np.exp(-u))
        self.slopes = [-mu_by_term / (mu1 * x) for mu_by_term in (mu_by_g, mu_by_ws, mu_by_wh)]


def refit(t, p, ln_x, weights, start, exact=True):
    """The parameters are taken in units of their starts, which differences need."""
    model = Subregular(t, p)

    def residuals(scaled):
        return weights * (model.values(scaled * start) - ln_x)

    def jacobian(scaled):
        return weights[:, None] * model.jacobian(scaled * start) * start

    settings = {"method": "lm", "x_scale": "jac", "ftol": 1e-10, "xtol": 1e-10}
    fit = least_squares(residuals, np.ones_like(start), jacobian if exact else "2-point", **settings)
    fit.x *= start
    return fit


def is_stationary(fit):
    basis, _ = np.linalg.qr(fit.jac)
    return np.linalg.norm(basis.T @ fit.fun) < 1e-3 * np.linalg.norm(fit.fun)


def centred_residuals(fit):
    """Each is first enlarged for its leverage."""
    basis, _ = np.linalg.qr(fit.jac)
    enlarged = fit.fun / np.sqrt(1 - np.sum(basis**2, axis=1))
    return enlarged - enlarged.mean()


def main():
    np.seterr(all="ignore")
    path, kind, derivatives, count = sys.argv[1:]
    with open(path, encoding="utf-8") as file:
        result = json.load(file)
    t, p = (np.array([row["conditions"][name] for row in result["rows"]], float) for name in "TP")
    ln_x = np.log([row["measured"] for row in result["rows"]])
    published = np.array([parameter["published"] for parameter in result["parameters"]], float)
    best = refit(t, p, ln_x, np.ones_like(t), published)
    pool = centred_residuals(best)
    random = np.random.default_rng(1)
    exact = derivatives == "exact"

    def replicate():
        drawn = random.integers(len(t), size=len(t))
        if kind == "residuals":
            return refit(t, p, ln_x + best.fun - pool[drawn], np.ones_like(t), best.x, exact)
        rows, times = np.unique(drawn, return_counts=True)
        return refit(t[rows], p[rows], ln_x[rows], np.sqrt(times), best.x, exact)

    began = time.perf_counter()
    fits = [replicate() for _ in range(int(count))]
    milliseconds = 1000 * (time.perf_counter() - began) / len(fits)
    failed = np.mean([not is_stationary(fit) for fit in fits])
    print(f"{2 * best.cost:.6f}\t{100 * failed:.1f}\t{milliseconds:.2f}")


if __name__ == "__main__":
    main()
