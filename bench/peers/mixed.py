"""Compares solfit's study offsets with the mixed models of R's nlme and metafor, by restricted maximum likelihood.

A difference is the largest over all seeds. That of an estimate is in the peer's standard errors, that of an offset in
its τ, and the others are relative. Times are medians of the CPU time of one fit, without start-up or reading.
"""
import argparse
import csv
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import solfit
from mixed_problems import curve, hundred_rows, line, make_table, single_rows, unbalanced
from tables import print_table

SCRIPT = Path(__file__).with_name("mixed.R")
SIZES = [(8, unbalanced), (50, unbalanced), (1000, hundred_rows)]


@dataclass(frozen=True)
class Model:
    formula: str
    start: dict
    conditions: tuple


CONSTANT = Model("y = a + 0*x", {"a": 1}, ("x",))
LINE = Model("y = a + b*x + c*w", {"a": 1, "b": 1, "c": 1}, ("x", "w"))
CURVE = Model("y = a*(1 - exp(-b*x)) + c", {"a": 4, "b": 0.4, "c": 0.5}, ("x",))


@dataclass(frozen=True)
class Fit:
    parameters: list
    standard_errors: list
    offset_sd: float
    scatter: float
    offsets: list
    seconds: float


def run_r(*arguments):
    return subprocess.run(["Rscript", SCRIPT, *arguments], stdout=subprocess.PIPE, text=True, check=True).stdout


def by_r(peer, tables):
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{k}.csv") for k in range(len(tables))]
        for file, table in zip(files, tables):
            with file.open("w", newline="") as stream:
                csv.writer(stream).writerows([table.keys(), *zip(*table.values())])
        return [Fit(**json.loads(answer)) for answer in run_r(peer, *files).splitlines()]


def by_solfit(model, tables, bench):
    def request(table):
        return {
            "name": "studies",
            "formula": model.formula,
            "start": model.start,
            "x": {name: table[name] for name in model.conditions},
            "y": table["y"],
            "studies": table["study"],
            "sigma_y": table.get("sigma"),
            "absolute_sigmas": "sigma" in table,
        }

    def fit(answer):
        if answer["status"] != "Converged":
            raise SystemExit(f"solfit did not converge: {answer['reason']}")
        effects = answer["study_effects"]
        return Fit(
            parameters=[answer["values"][name] for name in model.start],
            standard_errors=[answer["standard_errors"][name] for name in model.start],
            offset_sd=effects["offset_sd"],
            scatter=effects["studies"][0]["scatter"],
            offsets=[study["offset"] for study in effects["studies"]],
            seconds=answer["cpu_seconds"],
        )

    return [fit(answer) for answer in solfit.ask([request(table) for table in tables], bench)]


def differences(ours, peer):
    return [
        np.max(np.abs(np.subtract(ours.parameters, peer.parameters)) / peer.standard_errors),
        np.max(np.abs(np.divide(ours.standard_errors, peer.standard_errors) - 1)),
        abs(ours.offset_sd / peer.offset_sd - 1),
        abs(ours.scatter / peer.scatter - 1),
        np.max(np.abs(np.subtract(ours.offsets, peer.offsets))) / peer.offset_sd,
    ]


def compare(peers, model, tables, bench):
    """A row of the table for each peer."""
    ours = by_solfit(model, tables, bench)
    studies = len(set(tables[0]["study"]))
    rows = round(np.mean([len(table["y"]) for table in tables]))
    for peer in peers:
        theirs = by_r(peer, tables)
        largest = np.max([differences(*pair) for pair in zip(ours, theirs, strict=True)], axis=0)
        times = [f"{1000 * np.median([fit.seconds for fit in fits]):.0f}" for fits in (ours, theirs)]
        yield [peer, studies, rows, len(tables), *("-" if np.isnan(d) else f"{d:.1e}" for d in largest), *times]


def print_rail(bench):
    rows = list(csv.DictReader(run_r("rail").splitlines()))
    table = {"study": [row["study"] for row in rows], "x": [0] * len(rows), "y": [float(row["y"]) for row in rows]}

    def figures(fit):
        return [f"{value:.6f}" for value in (*fit.parameters, *fit.standard_errors, fit.offset_sd, fit.scatter)]

    print("nlme's Rail data, travel ~ 1")
    print_table(
        ["", "Mean", "Standard error", "τ", "σ"],
        [["solfit", *figures(*by_solfit(CONSTANT, [table], bench))], ["lme", *figures(*by_r("constant", [table]))]],
    )


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    solfit.add_bench_argument(parser)
    parser.add_argument("--seeds", type=int, default=20, metavar="COUNT", help="the largest problems take 3")
    return parser.parse_args()


def main():
    arguments = parse_arguments()

    def tables(truth, studies, sizes, stated_sigmas=False):
        seeds = range(min(arguments.seeds, 3) if sizes is hundred_rows else arguments.seeds)
        return [make_table(truth, studies, sizes, seed, stated_sigmas) for seed in seeds]

    print_rail(arguments.bench)
    cases = [
        *((["lme"], LINE, tables(line, *size)) for size in SIZES),
        *((["nlme", "linearised"], CURVE, tables(curve, *size)) for size in SIZES),
        (["rma"], LINE, tables(line, 30, single_rows, stated_sigmas=True)),
        (["rma.mv"], LINE, tables(line, 8, unbalanced, stated_sigmas=True)),
    ]
    print("Synthetic studies: the largest differences, and milliseconds a fit")
    print_table(
        ["Peer", "Studies", "Rows", "Seeds", "Estimates", "Errors", "τ", "σ", "Offsets", "solfit", "R"],
        [row for case in cases for row in compare(*case, arguments.bench)],
    )


if __name__ == "__main__":
    main()
