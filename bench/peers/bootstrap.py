"""The sixty-point subregular refit and its bootstrap in vectorised NumPy and SciPy, with a hand-derived Jacobian or SciPy's differences.

Usage: bootstrap.py RESULT.json rows|residuals exact|differences REPLICATES. The result supplies the rows and the published values.
Prints the RSS of the fit, the share of replicates that did not end at a stationary point, and milliseconds per replicate.
"""
import json
import sys
import time

import numpy as np
from scipy.optimize import least_squares

R = 8.314462618
LOGITS = np.linspace(-9, 4, 53)


class Subregular:
    """ln x at quartz saturation on fixed rows. The stable root is picked on a grid and refined by Newton's method."""

    def __init__(self, t, p):
        one, u = np.ones_like(t), p / 1000 - 6
        self.rt = R * t
        self.melting = 5.53 * (1968.75 + 35.46 * u - 0.3766 * u * u - t)
        self.bases = [np.column_stack(b) for b in ([one, t, p, p * p, t * t, p * t], [one, t, p, p * p], [one, t, p])]
        self.grid = 1 / (1 + np.exp(-LOGITS[:, None]))
        self.ideal = self.grid * np.log(self.grid) + (1 - self.grid) * np.log1p(-self.grid)
        self.last = None

    def solve(self, b):
        if self.last is not None and np.array_equal(b, self.last[0]):
            return self.last[1:]
        g, ws, wh = (basis @ part for basis, part in zip(self.bases, (b[:6], b[6:10], b[10:])))
        k, x = np.exp(2 * g / self.rt), self.grid
        c = 2 * x * (1 - x)
        excess = c / 2 * (ws * (1 - x) + wh * x) - g * 2 * c / ((1 + x) / 2 + np.sqrt((0.5 - 1.5 * x) ** 2 + 4 * k * c))
        u = LOGITS[np.argmin((self.rt * self.ideal + excess + x * self.melting) / (1 - x), axis=0)]
        for _ in range(20):
            x = 1 / (1 + np.exp(-u))
            y = 1 - x
            root = np.sqrt((0.5 - 1.5 * x) ** 2 + 8 * k * x * y)
            root1 = (2.25 * x - 0.75 + 4 * k * (y - x)) / root
            root2 = (2.25 - 8 * k - root1 * root1) / root
            d, d1 = (1 + x) / 2 + root, 0.5 + root1
            oh = 4 * x * y / d
            oh1 = (4 * (y - x) - oh * d1) / d
            oh2 = (-8 - 2 * oh1 * d1 - oh * root2) / d
            by_ws, by_wh, by_g = y * y * (1 - 2 * x), 2 * x * y * y, -(oh + y * oh1)
            slope = self.rt / x + y * (ws * (6 * x - 4) + wh * (2 - 6 * x) - g * oh2)
            step = np.clip((self.rt * np.log(x) + ws * by_ws + wh * by_wh + g * by_g + self.melting) / np.abs(slope * x * y), -0.25, 0.25)
            u = u - step
            if np.max(np.abs(step)) < 1e-9:
                break
        root_k, root1_k = 4 * x * y / root, (4 * (y - x) - root1 * 4 * x * y / root) / root
        oh_k = -oh * root_k / d
        oh1_k = (-oh_k * d1 - oh * root1_k - oh1 * root_k) / d
        by_g = by_g - g * (oh_k + y * oh1_k) * 2 * k / self.rt
        self.last = (b.copy(), -np.log1p(np.exp(-u)), [-by / (slope * x) for by in (by_g, by_ws, by_wh)])
        return self.last[1:]

    def jacobian(self, b):
        return np.hstack([by[:, None] * basis for by, basis in zip(self.solve(b)[1], self.bases)])


def refit(t, p, ln_x, weights, start, exact=True):
    """The parameters are taken in units of their starts, which differences need."""
    model = Subregular(t, p)
    jacobian = (lambda b: weights[:, None] * model.jacobian(b * start) * start) if exact else "2-point"
    fit = least_squares(lambda b: weights * (model.solve(b * start)[0] - ln_x), np.ones_like(start), jacobian, method="lm", x_scale="jac", ftol=1e-10, xtol=1e-10)
    fit.x *= start
    return fit


def is_stationary(fit):
    return np.linalg.norm(np.linalg.qr(fit.jac)[0].T @ fit.fun) < 1e-3 * np.linalg.norm(fit.fun)


def main():
    np.seterr(all="ignore")
    result, kind, exact, count = json.load(open(sys.argv[1])), sys.argv[2], sys.argv[3] == "exact", int(sys.argv[4])
    t, p = (np.array([row["conditions"][name] for row in result["rows"]], float) for name in "TP")
    ln_x = np.log([row["measured"] for row in result["rows"]])
    best = refit(t, p, ln_x, np.ones_like(t), np.array([parameter["published"] for parameter in result["parameters"]], float))
    pool = best.fun / np.sqrt(1 - np.sum(np.linalg.qr(best.jac)[0] ** 2, axis=1))
    random, fits, began = np.random.default_rng(1), [], time.perf_counter()
    for _ in range(count):
        drawn = random.integers(len(t), size=len(t))
        rows, times = np.unique(drawn, return_counts=True)
        fits.append(refit(t[rows], p[rows], ln_x[rows], np.sqrt(times), best.x, exact) if kind == "rows"
                    else refit(t, p, ln_x + best.fun - (pool - pool.mean())[drawn], np.ones_like(t), best.x, exact))
    milliseconds = 1000 * (time.perf_counter() - began) / count
    print(f"{2 * best.cost:.6f}\t{100 * np.mean([not is_stationary(fit) for fit in fits]):.1f}\t{milliseconds:.2f}")


if __name__ == "__main__":
    main()
