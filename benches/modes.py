#!/usr/bin/env python3
"""Compares the dispatch modes, and the unspecialised baseline, on the workloads. It writes tables, and a JSON file."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path

from measuring import (
    OUTPUT,
    ROOT,
    WORKLOADS,
    Command,
    build,
    geometric_mean,
    print_table,
    run,
    simulate,
    workload_script,
)

TIMED_ROUNDS = 100


@dataclass
class Mode:
    """The figures for one way of running."""

    name: str
    binary: str
    flags: list[str]
    build_seconds: float
    handler_bytes: int
    instructions: dict[str, float] = field(default_factory=dict)
    branch_misses: dict[str, float] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)

    def command(self, script: Path) -> Command:
        return [self.binary, "--seed", "1", *self.flags, script]


def built(name: str) -> Mode:
    """Builds the crate afresh in one mode. Its dependencies are built already, and are not timed."""
    subprocess.run(["cargo", "clean", "--quiet", "--release", "--package", "stampede"], cwd=ROOT, check=True)
    start = time.monotonic()
    binary = shutil.copy(build(f"dispatch-{name}"), OUTPUT / f"stampede-{name}")
    seconds = time.monotonic() - start
    compiled = json.loads(run([binary, "info", "--json"]).output)["dispatch"]
    if compiled != name:
        sys.exit(f"This target falls back to {compiled} dispatch when asked for {name}.")
    symbols = run(["nm", "--demangle", "--print-size", binary]).output
    sizes = dict(re.findall(r"^(\w+) (\w+) [tT] .*dispatch::generated::", symbols, re.MULTILINE))
    return Mode(name, str(binary), [], seconds, sum(int(size, 16) for size in sizes.values()))


def count(mode: Mode, workload: Path) -> None:
    totals = simulate(mode.command(workload_script(workload, 1)), "--branch-sim=yes")
    mode.instructions[workload.stem] = totals["Ir"]
    mode.branch_misses[workload.stem] = totals["Bcm"] + totals["Bim"]


def report(modes: list[Mode]) -> None:
    for figure, title, scale in [
        ("instructions", "million instructions", 1e-6),
        ("branch_misses", "thousand simulated branch misses", 1e-3),
        ("seconds", "milliseconds a round", 1e3 / TIMED_ROUNDS),
    ]:
        columns: list[dict[str, float]] = [getattr(mode, figure) for mode in modes]
        rows = [[name, *(f"{column[name] * scale:.2f}" for column in columns)] for name in columns[0]]
        rows.append(["geometric mean", *(f"{geometric_mean(column.values()) * scale:.2f}" for column in columns)])
        print_table([title, *(mode.name for mode in modes)], rows)
    sizes = ["handler code, KiB", *(f"{mode.handler_bytes / 1024:.0f}" for mode in modes)]
    times = ["build of the crate, seconds", *(f"{mode.build_seconds:.0f}" for mode in modes)]
    print_table(["", *(mode.name for mode in modes)], [sizes, times])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", type=Path, default=OUTPUT / "modes.json", help="where to write the figures")
    destination = parser.parse_args().json
    # Without valgrind, this stops before the builds.
    simulate([sys.executable, "--version"])
    OUTPUT.mkdir(parents=True, exist_ok=True)
    build()
    # Tail is built last, so that it is what `target/release` is left with.
    call, switch, tail = built("call"), built("switch"), built("tail")
    baseline = Mode("tail, unspecialised", tail.binary, ["--no-specialize"], tail.build_seconds, tail.handler_bytes)
    modes = [tail, switch, call, baseline]
    for workload in WORKLOADS:
        timed = workload_script(workload, TIMED_ROUNDS)
        for mode in modes:
            count(mode, workload)
            mode.seconds[workload.stem] = min(run(mode.command(timed)).seconds for _ in range(3))
    report(modes)
    destination.write_text(json.dumps([asdict(mode) for mode in modes], indent=2) + "\n")


if __name__ == "__main__":
    main()
