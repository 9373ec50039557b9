#!/usr/bin/env python3
"""Measures what each mechanism is worth when it alone is switched off, on a fixed amount of Octane's work."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

from measuring import add_binary_option, build, geometric_mean, print_table, run, script
from peers import CLASSIC, OCTANE, install, octane_parts

SETTINGS = {
    "default": [],
    "no operand specialisation": ["--no-specialize=operands"],
    "no caches": ["--no-specialize=caches"],
    "no quickening": ["--no-specialize=quickening"],
    "no fusion": ["--no-specialize=fusion"],
    "no optimiser": ["--opt=0"],
    "no optimiser and no fusion": ["--opt=0", "--no-specialize=fusion"],
    "none of them": ["--opt=0", "--no-specialize"],
}
# Octane's own number of rounds for each benchmark is divided by one of these.
TIMED, COUNTED = 10, 100
WORK = """
for (const suite of BenchmarkSuite.suites) for (const benchmark of suite.benchmarks) {
  BenchmarkSuite.ResetRNG();
  benchmark.Setup();
  const rounds = Math.ceil(benchmark.deterministicIterations / %d);
  for (let round = 0; round < rounds; round++) benchmark.run();
}
"""


def dispatches(binary: Path, flags: list[str], program: Path) -> int:
    profile = subprocess.run([binary, "--profile=opcodes", *flags, program], capture_output=True, text=True, check=True)
    return int(re.findall(r"handlers, of (\d+) dispatches", profile.stderr)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", default=list(CLASSIC), help=f"some of {', '.join(OCTANE)}")
    parser.add_argument("--runs", type=int, default=3, help="take the best of this many")
    add_binary_option(parser)
    options = parser.parse_args()

    install()
    binary = options.binary or build()
    slowdowns: dict[str, list[float]] = {setting: [] for setting in SETTINGS}
    counts: dict[str, list[float]] = {setting: [] for setting in SETTINGS}
    for name in options.programs:
        print(f"{name}...", file=sys.stderr)
        timed, counted = (script(f"{name}-{it}", [*octane_parts(OCTANE[name]), WORK % it]) for it in (TIMED, COUNTED))
        turns = [[run([binary, *flags, timed]).seconds for flags in SETTINGS.values()] for _ in range(options.runs)]
        seconds = [min(times) for times in zip(*turns, strict=True)]
        dispatched = [dispatches(binary, flags, counted) for flags in SETTINGS.values()]
        for index, setting in enumerate(SETTINGS):
            slowdowns[setting].append(seconds[index] / seconds[0])
            counts[setting].append(dispatched[index] / dispatched[0])

    for title, ratios in [("time", slowdowns), ("dispatches", counts)]:
        rows = ([key, *(f"{it:.2f}" for it in [*row, geometric_mean(row)])] for key, row in ratios.items())
        print_table([title, *options.programs, "geometric mean"], rows)


if __name__ == "__main__":
    main()
