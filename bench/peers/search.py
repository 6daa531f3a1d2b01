"""SciPy's global searches on the unit box, for bench/Search, which evaluates the cost for them through a pipe.

Everything is sent as doubles. A job is (method, dimensions, budget, seed). A request is (kind, x...), of kind 1 for the
cost, 2 for the cost and its gradient, and 0 at the end; its answer is (cost, gradient...).
"""

import sys
import warnings

import numpy as np
from scipy.optimize import differential_evolution, dual_annealing

WORST = 1e30


class Spent(Exception):
    """The budget has run out."""


def receive(count):
    return np.frombuffer(sys.stdin.buffer.read(8 * count))


def send(kind, x):
    sys.stdout.buffer.write(np.concatenate(([kind], x)).tobytes())
    sys.stdout.buffer.flush()


class Objective:
    def __init__(self, dimensions, budget):
        self.dimensions, self.left = dimensions, budget
        self.last = (None, None)

    def ask(self, kind, x):
        if self.left == 0:
            raise Spent
        self.left -= 1
        send(kind, x)
        return receive(self.dimensions + 1)

    def cost(self, x):
        return min(self.ask(1, x)[0], WORST)

    def cost_keeping_gradient(self, x):
        answer = self.ask(2, x)
        self.last = (x.copy(), np.nan_to_num(answer[1:], posinf=0, neginf=0))
        return min(answer[0], WORST)

    def gradient(self, x):
        if not np.array_equal(self.last[0], x):
            self.cost_keeping_gradient(x)
        return self.last[1]


def evolve(objective, box, seed):
    differential_evolution(objective.cost, box, seed=seed, polish=False)


def anneal(objective, box, seed):
    # Its usual local search, but with the exact gradient in place of differences.
    steps = min(max(6 * len(box), 100), 1000)
    local = {"method": "L-BFGS-B", "jac": objective.gradient, "bounds": box, "options": {"maxiter": steps}}
    dual_annealing(objective.cost_keeping_gradient, box, seed=seed, minimizer_kwargs=local)


def main():
    warnings.simplefilter("ignore")
    while len(job := receive(4)):
        method, dimensions, budget, seed = map(int, job)
        objective = Objective(dimensions, budget)
        random = np.random.RandomState(seed)
        try:
            # A search that ends early starts again, so that each spends the whole budget.
            while True:
                (evolve, anneal)[method](objective, [(0, 1)] * dimensions, random)
        except Spent:
            send(0, np.zeros(dimensions))


main()
