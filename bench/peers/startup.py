"""Times solfit's short commands and Python's import of lmfit and pyplot, in alternating runs."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

IMPORT = [sys.executable, "-c", "import lmfit, matplotlib.pyplot"]
PREDICT = ["predict", "subregular", "T=900 C", "P=15 kbar"]


@dataclass
class Case:
    name: str
    command: list
    folder: Path
    keeps_cache: bool = True
    seconds: list = field(default_factory=list)
    cpu_seconds: list = field(default_factory=list)

    def run(self):
        """Runs the command with an empty database and no earlier results, and notes its times."""
        home = self.folder / "home"
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        if not self.keeps_cache:
            shutil.rmtree(home, ignore_errors=True)
        environment = {**os.environ, "SOLFIT_HOME": str(home)}
        cpu_before = children_cpu()
        before = time.perf_counter()
        finished = subprocess.run(self.command, cwd=self.folder, env=environment, capture_output=True, text=True)
        self.seconds.append(time.perf_counter() - before)
        self.cpu_seconds.append(children_cpu() - cpu_before)
        if finished.returncode != 0:
            sys.exit(f"{self.name} failed:\n{finished.stderr}")


def children_cpu():
    times = os.times()
    return times.children_user + times.children_system


def cases_of(kind, solfit, work):
    def case(name, arguments, keeps_cache=True):
        folder = Path(tempfile.mkdtemp(dir=work))
        subprocess.run([solfit, "init", folder], check=True, capture_output=True)
        return Case(f"{kind}: {name}", [solfit, *arguments], folder, keeps_cache)

    return [
        case("default job", ["fit"]),
        case("default job, no cache", ["fit"], keeps_cache=False),
        case("predict", PREDICT),
    ]


def print_row(case, python):
    # The first round fills the caches.
    seconds = case.seconds[1:]
    shares = [own / reference for own, reference in zip(seconds, python.seconds[1:])]
    print(
        case.name,
        f"{statistics.median(seconds):.3f}",
        f"{statistics.median(case.cpu_seconds[1:]):.2f}",
        f"{statistics.median(shares):.2f}",
        f"{min(shares):.2f} to {max(shares):.2f}",
        sep="\t",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=os.path.abspath, help="the solfit of an unpacked archive")
    parser.add_argument("tool", type=os.path.abspath, help="the solfit of an installed tool")
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as work:
        python = Case("import lmfit, pyplot", IMPORT, Path(work))
        cases = [python, *cases_of("archive", options.archive, work), *cases_of("tool", options.tool, work)]
        for _ in range(1 + options.rounds):
            for case in cases:
                case.run()

    print(f"Medians of {options.rounds}, load {os.getloadavg()[0]:.1f}\tSeconds\tCPU seconds\tShare\tRange")
    for case in cases:
        print_row(case, python)


if __name__ == "__main__":
    main()
