#!/usr/bin/env python3
"""Fails if a workload takes over 3% more instructions than `baseline.json` says."""

import argparse
import json
import re
import sys
from pathlib import Path

from measuring import ROOT, WORKLOADS, add_binary_option, build, own_instructions, print_table, run

BASELINE = ROOT / "benches" / "baseline.json"
TOLERANCE = 0.03


def compiler() -> str:
    facts = dict(re.findall(r"^(\w+): (.*)$", run(["rustc", "--version", "--verbose"]).output, re.MULTILINE))
    return f"rustc {facts['release']} for {facts['host']}"


def measure(binary: Path) -> dict[str, int]:
    """The code is an argument, so that no path has a part in the counts."""
    prelude = (ROOT / "benches" / "measure.js").read_text()
    programs = {"start-up": "0"} | {workload.stem: prelude + workload.read_text() for workload in WORKLOADS}
    return {name: own_instructions(binary, ["--seed", "1", "-e", code]).total() for name, code in programs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="make the present counts the baseline")
    add_binary_option(parser)
    options = parser.parse_args()
    if options.write:
        baseline = {"compiler": compiler(), "instructions": measure(options.binary or build())}
        BASELINE.write_text(json.dumps(baseline, indent=2) + "\n")
        return
    recorded = json.loads(BASELINE.read_text())
    if recorded["compiler"] != compiler():
        print(f"Skipped: the baseline is from {recorded['compiler']}, and this is {compiler()}.")
        return
    before, now = recorded["instructions"], measure(options.binary or build())
    if before.keys() != now.keys():
        sys.exit("The workloads are not those of the baseline. Rewrite it with `benches/baseline.py --write`.")
    changes = {name: now[name] / before[name] - 1 for name in now}
    rows = ([name, f"{before[name]:,}", f"{now[name]:,}", f"{change:+.1%}"] for name, change in changes.items())
    print_table(["instructions", "baseline", "now", "change"], rows)
    if risen := [name for name, change in changes.items() if change > TOLERANCE]:
        sys.exit(
            f"Up by over {TOLERANCE:.0%}: {', '.join(risen)}. If that is meant, run `benches/baseline.py --write`."
        )


if __name__ == "__main__":
    main()
