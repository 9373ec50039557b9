#!/usr/bin/env python3
"""Rewrites vm_def/profile.txt, from which the build chooses the superinstructions and the arms of the switch."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

import corpus
import peers
from measuring import EXTERNAL, OUTPUT, ROOT, add_binary_option, build, run, script
from mechanisms import WORK

PROFILE = ROOT / "vm_def" / "profile.txt"
HEADING = """\
# Paths through the handlers, each after its weight. `benches/fusion_profile.py` writes this file.
# Each program of the corpus's tuning half, and each of Octane's, has an equal share of the weights.
"""
KEPT_PATHS = 6000
# What the weights of one program add up to, each taken once for every handler in its path.
SHARE = 100_000
# A place in the code weighs its runs to this power. So what many places have counts for more than one hot loop, which
# says little of other programs.
FLATTENING = 0.6
# Octane's own number of rounds for each benchmark is divided by this.
SHORTENING = 4


def weigh(binary: Path, program: Path) -> dict[str, float]:
    """The weight of each path in one program."""
    report = OUTPUT / "paths.json"
    run([binary, "--seed=1", "--profile=opcodes", f"--profile-output={report}", program], EXTERNAL)
    weights: dict[str, float] = {}
    total = 0.0
    for path in json.loads(report.read_text())["paths"]:
        weight = path["places"] * (path["count"] / path["places"]) ** FLATTENING
        weights[" ".join(path["handlers"])] = weight
        total += weight * len(path["handlers"])
    return {names: weight * SHARE / total for names, weight in weights.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_binary_option(parser)
    binary = parser.parse_args().binary or build()

    peers.install()
    work = WORK % SHORTENING
    octane = {name: script(name, [*peers.octane_parts(files), work]) for name, files in peers.OCTANE.items()}
    weights: Counter[str] = Counter()
    for name, program in (corpus.programs("tuning") | octane).items():
        print(f"{name}...", file=sys.stderr)
        weights.update(weigh(binary, program))

    kept = sorted(weights, key=lambda names: (-weights[names] * len(names.split()), names))[:KEPT_PATHS]
    PROFILE.write_text(HEADING + "".join(f"{max(1, round(weights[names]))} {names}\n" for names in sorted(kept)))


if __name__ == "__main__":
    main()
