"""Finds or makes the networks, and runs Stockade and the peers on them."""

import json
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from bench.measure import Result, run_process, unfinished
from bench.networks import GENERATORS

# Far beyond Stockade's default time limit, which release 0.1.0 could overrun.
DEADLINE_SECONDS = 600
BASELINE = "0.1.0"
# A run is repeated while the repeats fit in this much time.
REPEAT_SECONDS = 4
MOST_REPEATS = 20
# The first of several runs meets memory that the system has yet to map, which can double its time.
LEAST_REPEATS_BESIDE_BASELINE = 4


@dataclass
class Case:
    """One line of a table: a problem, and each solver's result."""

    name: str
    size: int
    results: dict[str, Result]
    group: str = ""
    facts: dict[str, float] = field(default_factory=dict)
    comparable: bool = True  # Whether the solvers have the same problem, and so must agree.

    @property
    def ours(self) -> Result:
        return self.results["Stockade"]


@dataclass
class Runner:
    binary: Path
    work: Path
    ready_made: list[Path]
    peer_limit: float
    seeds: list[int]
    quick: bool
    workbook: Path | None
    baseline: Path | None = None  # The binary of the release that the targets are set against.
    given: set[str] = field(default_factory=set)  # The ready-made networks that were used.

    def find(self, name: str) -> Path | None:
        for folder in self.ready_made:
            if (folder / name).is_dir():
                self.given.add(name)
                return folder / name
        return None

    def network(self, kind: str, size: int, seed: int = 1) -> Path:
        name = f"{kind}-{size}" + ("" if seed == 1 else f"-seed{seed}")
        if given := self.find(name):
            return given
        folder = self.work / name
        if not folder.is_dir():
            GENERATORS[kind](folder, size, seed)
        return folder

    def median_runs(self, *solvers: Callable[[], Result], least_repeats: int = 0) -> list[Result]:
        """Each one's run with the median time. They take turns, and so meet the same noise."""
        rounds = [[solve() for solve in solvers]]
        longest = max(run.seconds or 0 for run in rounds[0])
        wanted = max(least_repeats, int(REPEAT_SECONDS / (longest or 1)))
        repeats = 0 if self.quick else min(MOST_REPEATS, wanted)
        rounds += [[solve() for solve in solvers] for _ in range(repeats - repeats % 2)]
        by_time = (
            sorted(runs, key=lambda run: run.seconds or 0) for runs in zip(*rounds, strict=True)
        )
        return [runs[len(runs) // 2] for runs in by_time]

    def optimize(self, model: Path, *flags: object) -> Result:
        """Each run reads the tables and writes the plan."""
        return self.median_runs(partial(self.optimize_once, self.binary, model, flags))[0]

    def beside_baseline(self, model: Path, *flags: object) -> dict[str, Result]:
        ours, theirs = self.median_runs(
            partial(self.optimize_once, self.binary, model, flags),
            partial(self.optimize_once, self.baseline, model, flags),
            least_repeats=LEAST_REPEATS_BESIDE_BASELINE,
        )
        return {"Stockade": ours, BASELINE: theirs}

    def start_up(self) -> dict[str, Result]:
        """The time of a process that does nothing."""

        def idle(binary: Path | None) -> Result:
            if binary is None:
                return Result("skipped")
            return Result("optimal", run_process([binary, "--version"], DEADLINE_SECONDS).seconds)

        ours, theirs = self.median_runs(partial(idle, self.binary), partial(idle, self.baseline))
        return {"Stockade": ours, BASELINE: theirs}

    def optimize_once(self, binary: Path | None, model: Path, flags: tuple[object, ...]) -> Result:
        if binary is None:
            return Result("skipped")
        plan = self.work / "plan"
        shutil.rmtree(plan, ignore_errors=True)
        command = [binary, "optimize", model, "--json", "-o", plan, *flags]
        process = run_process(command, DEADLINE_SECONDS)
        if process.exit_code != 0:
            return unfinished(process)
        summary = json.loads(process.output)
        return Result(
            summary["status"],
            process.seconds,
            process.megabytes,
            summary["cost"],
            summary["lower_bound"],
            tolerance=1e-9 * summary["cost"],
            details={"stages": summary["stages"], "solve_seconds": summary["seconds"]},
            cpu_seconds=process.cpu_seconds,
        )

    def export(self, model: Path, extension: str, *flags: object) -> dict[str, Any]:
        file = self.work / f"problem.{extension}"
        command = [self.binary, "export", model, "--json", "-o", file, *flags]
        process = run_process(command, DEADLINE_SECONDS)
        if process.exit_code != 0:
            raise RuntimeError(f"cannot export {model}: {process.errors}")
        summary: dict[str, Any] = json.loads(process.output)
        return summary


def announce(case: Case) -> Case:
    runs = (
        f"{solver} {result.status} {result.seconds or 0:.3f} s"
        for solver, result in case.results.items()
    )
    print(f"  {case.name} {case.group}".rstrip() + ": " + ", ".join(runs), file=sys.stderr)
    return case
