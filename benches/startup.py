#!/usr/bin/env python3
"""Checks that `stampede -e 0` takes under 2 ms more than an empty Rust program, and under 5 MB."""

import argparse
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from measuring import OUTPUT, ROOT, Command, add_binary_option, build, own_instructions, print_table, run, script

MOST_EXTRA_MS, MOST_MB = 2, 5
LAYOUT = ROOT / "src" / "cli" / "startup.ld"
# Without a flag, the command would not run its parser.
WITH_A_FLAG = ["--seed", "1", "-e", "0"]
HEADING = """\
/* Puts the functions that every run of the command starts with side by side. The system maps code 64 KiB at a time, so
   when they are scattered, a run that does nothing maps half the binary. A name that is missing or out of date costs
   only memory. `benches/startup.py --write-layout` writes this file. */
"""


def write_layout(binary: Path) -> None:
    def pattern(symbol: str) -> str:
        """Without the hashes, which change from build to build."""
        return re.sub(r"17h[0-9a-f]{16}E.*|(?<=Cs)[0-9A-Za-z]{9,11}_.*?(?=\d)", "*", symbol).replace("$", "?")

    symbols = subprocess.run(["nm", "--just-symbols", binary], capture_output=True, text=True, check=True).stdout
    matches = Counter(map(pattern, symbols.split()))
    # Each kind of run adds its functions to those of the simpler ones.
    first_run: dict[str, int] = {}
    for number, arguments in enumerate([["-e", "0"], [str(script("empty", []))], WITH_A_FLAG]):
        for name in own_instructions(binary, arguments):
            if name.startswith("_"):
                first_run.setdefault(pattern(name), number)
    # The pattern for a generic function brings all its instances, so those come after, where they part no others.
    patterns = sorted(first_run, key=lambda it: (first_run[it], matches[it], it))
    lines = "".join(f"    *(.text.*{pattern})\n" for pattern in patterns)
    LAYOUT.write_text(
        f"{HEADING}SECTIONS {{\n  .text : {{\n{lines}    *(.text .text.*)\n  }}\n}} INSERT BEFORE .init;\n"
    )


def empty_program() -> Path:
    OUTPUT.mkdir(parents=True, exist_ok=True)
    subprocess.run(["rustc", "-O", "-o", OUTPUT / "empty", "-"], input=b"fn main() {}", check=True)
    return OUTPUT / "empty"


def milliseconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return 1e3 * (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write-layout", action="store_true", help=f"list the functions that run in {LAYOUT.name}")
    add_binary_option(parser)
    options = parser.parse_args()
    binary = options.binary or build()
    if options.write_layout:
        write_layout(binary)
        return
    commands: dict[str, Command] = {"an empty Rust program": [empty_program()], "stampede -e 0": [binary, "-e", "0"]}
    turns = [[milliseconds(command) for command in commands.values()] for _ in range(500)]
    times = [statistics.median(column) for column in zip(*turns, strict=True)]
    peaks = [max(run(command).peak_mb for _ in range(20)) for command in commands.values()]
    rows = ([name, f"{ms:.2f}", f"{mb:.1f}"] for name, ms, mb in zip(commands, times, peaks, strict=True))
    print_table(["", "median ms", "peak MB"], rows)
    if times[1] - times[0] >= MOST_EXTRA_MS or peaks[1] >= MOST_MB:
        sys.exit("Start-up is over its budget. For memory, try `benches/startup.py --write-layout`.")


if __name__ == "__main__":
    main()
