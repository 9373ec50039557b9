#!/usr/bin/env python3
"""Measures what each profile and coverage cost on the classic Octane programs, which are given fixed work."""

import argparse
import re
import resource
from pathlib import Path

from measuring import EXTERNAL, OUTPUT, Command, build, geometric_mean, print_table, run, script
from peers import CLASSIC, install

TOOLS = ["--profile=sample", "--profile=opcodes", "--coverage", "--profile=functions"]

# So many runs of each benchmark take about a tenth of a second.
RUNS = {
    "Richards": 60,
    "DeltaBlue": 40,
    "Crypto": 4,
    "RayTrace": 6,
    "EarleyBoyer": 3,
    "Splay": 60,
    "NavierStokes": 4,
}
WORK = """
BenchmarkSuite.ResetRNG();
for (const benchmark of BenchmarkSuite.suites[0].benchmarks) {
  benchmark.Setup();
  for (let run = 0; run < %d; run++) benchmark.run();
  benchmark.TearDown();
}
"""


def instructions(command: Command) -> float:
    counts = OUTPUT / "cachegrind.out"
    run(["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={counts}", *command])
    return float(re.findall(r"^summary: (\d+)", counts.read_text(), re.MULTILINE)[0])


def processor_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", type=Path, help="measure this in place of a release build")
    parser.add_argument("--runs", type=int, default=7, help="take the least time of this many")
    options = parser.parse_args()
    folder = EXTERNAL / "node_modules" / "benchmark-octane" / "lib" / "octane"
    if not folder.exists():
        install()
    binary = options.command or build()
    for title, measure, scale, turns in [
        ("instructions", instructions, 1, 1),
        ("processor time", processor_seconds, 5, options.runs),
    ]:
        ratios: dict[str, list[float]] = {}
        for name, files in CLASSIC.items():
            sources = [folder / f"{file}.js" for file in ["base", *files]]
            path = script(f"{name}-fixed", [*sources, WORK % (RUNS[name] * scale)])
            commands: list[Command] = [[binary, "--seed", "1", *tool.split(), path] for tool in ["", *TOOLS]]
            plain, *watched = map(min, zip(*(map(measure, commands) for _ in range(turns)), strict=True))
            ratios[name] = [cost / plain for cost in watched]
        ratios["geometric mean"] = [geometric_mean(column) for column in zip(*ratios.values(), strict=True)]
        print_table([title, *TOOLS], ([name, *(f"{ratio:.3f}" for ratio in row)] for name, row in ratios.items()))


if __name__ == "__main__":
    main()
