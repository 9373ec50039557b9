"""What the comparison commands share: building, timing a process, counting its instructions, and printing a table."""

import argparse
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTERNAL = ROOT / ".external"
OUTPUT = ROOT / "target" / "compare"
WORKLOADS = sorted((ROOT / "benches" / "workloads").glob("*.js"))

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """One finished process."""

    seconds: float
    peak_mb: float
    output: str


def run(command: Command, folder: Path = ROOT) -> Run:
    """Runs a command to its end, and stops the comparison if it fails."""
    # GNU time starts the command from a small process. A child of this one would report Python's peak as its own.
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = ["time", "--format=%e %M", f"--output={usage.name}", *map(str, command)]
        try:
            done = subprocess.run(timed, cwd=folder, capture_output=True, text=True, check=False)
        except FileNotFoundError:
            sys.exit("Peak memory is measured with GNU time, which is not installed. On Debian: apt-get install time")
        if done.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
        seconds, kilobytes = usage.read().split()
    return Run(float(seconds), int(kilobytes) / 1024, done.stdout)


def valgrind(tool: str, flags: list[str], command: Command) -> str:
    """Runs a command under one of valgrind's tools, with no environment, and gives the file that the tool writes."""
    found = shutil.which("valgrind")
    if not found:
        sys.exit("Instructions are counted with valgrind, which is not installed. On Debian: apt-get install valgrind")
    with tempfile.NamedTemporaryFile("r") as counts:
        run(["env", "-i", found, f"--tool={tool}", f"--{tool}-out-file={counts.name}", *flags, *command])
        return Path(counts.name).read_text()


def simulate(command: Command, *flags: str) -> dict[str, int]:
    """Cachegrind's totals for a whole process. `Ir` is its instructions."""
    counts = valgrind("cachegrind", ["--cache-sim=no", *flags], command)
    lines = dict(re.findall(r"^(events|summary): (.*)$", counts, re.MULTILINE))
    return dict(zip(lines["events"].split(), map(int, lines["summary"].split()), strict=True))


def own_instructions(binary: Path, arguments: list[str]) -> Counter[str]:
    """The instructions that each symbol of `binary` runs. The C library's vary with its version and the processor."""
    flags = ["--compress-strings=no", "--demangle=no", "--separate-recs=1", "--show-below-main=yes"]
    counts: Counter[str] = Counter()
    own, fields = str(binary.resolve()), {"ob": "", "fn": ""}
    lines = iter(valgrind("callgrind", flags, [binary, *arguments]).splitlines())
    for line in lines:
        key, _, value = line.partition("=")
        if key == "calls":
            # What the callee ran, which is also listed under its own name.
            next(lines)
        elif key in fields:
            fields[key] = value
        elif fields["ob"] == own and (cost := re.fullmatch(r"[-+*\d]+ (\d+)", line)):
            counts[fields["fn"]] += int(cost[1])
    if not counts:
        sys.exit(f"Callgrind counted no instruction in {binary}.")
    return counts


def add_binary_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--binary", type=lambda path: Path(path).resolve(), help="measure this, and build nothing")


def build(features: str = "") -> Path:
    """Builds the release command, and gives its path."""
    subprocess.run(["cargo", "build", "--release", "--quiet", "--features", features], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "stampede"


def script(name: str, parts: Iterable[str | Path]) -> Path:
    """Joins texts and files into one script, which any engine can be given."""
    OUTPUT.mkdir(parents=True, exist_ok=True)
    path = OUTPUT / f"{name}.js"
    path.write_bytes(b"\n".join(part.read_bytes() if isinstance(part, Path) else part.encode() for part in parts))
    return path


def workload_script(workload: Path, rounds: int) -> Path:
    """A micro-benchmark that does its work so many times."""
    return script(f"{workload.stem}-{rounds}", [f"var ROUNDS = {rounds};", ROOT / "benches" / "measure.js", workload])


def geometric_mean(numbers: Iterable[float]) -> float:
    logarithms = [math.log(number) for number in numbers]
    return math.exp(sum(logarithms) / len(logarithms))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a Markdown table, with the first column to the left and the rest to the right."""
    lines = [header, *rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(header))]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    for first, *rest in lines:
        cells = [first.ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))]
        print(f"| {' | '.join(cells)} |")
    print()
