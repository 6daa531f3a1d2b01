"""Synthetic studies with offsets, as tables of columns."""
import numpy as np

from synthetic import Random

OFFSET_SD = 0.3
SCATTER = 0.2


def unbalanced(studies, random):
    return random.randint(2, 31, studies)


def hundred_rows(studies, _):
    return np.full(studies, 100)


def single_rows(studies, _):
    return np.full(studies, 1)


def line(x, w):
    return 1 + 2 * x - 0.5 * w


def curve(x, _):
    return 5 * (1 - np.exp(-0.3 * x)) + 1


def make_table(truth, studies, sizes, seed, stated_sigmas=False):
    """x varies within a study, which covers its own part of the range. w varies only between studies."""
    random = Random([seed, studies])
    study = np.repeat(np.arange(studies), sizes(studies, random))
    x = random.uniform(0, 6, studies)[study] + random.uniform(0, 4, len(study))
    w = random.normal(size=studies)[study]
    sigma = SCATTER * random.log_uniform(0.5, 2, len(study)) if stated_sigmas else SCATTER
    y = truth(x, w) + random.normal(0, OFFSET_SD, studies)[study] + sigma * random.normal(size=len(study))
    table = {"study": [f"synthetic-{s:04}" for s in study], "x": x.tolist(), "w": w.tolist(), "y": y.tolist()}
    return table | ({"sigma": sigma.tolist()} if stated_sigmas else {})
