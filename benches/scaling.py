#!/usr/bin/env python3
"""Checks that ten times the live heap, source or subject costs at most about twelve times the instructions."""

import argparse
import sys

from measuring import ROOT, add_binary_option, build, print_table, run, simulate

MOST = 12.5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="measure only the cases whose names contain this")
    add_binary_option(parser)
    options = parser.parse_args()
    command = [options.binary or build(), "--seed", "1", "--stack-size", "0", ROOT / "benches" / "scaling.js"]
    start_up = simulate(command)["Ir"]
    rows, misses = [], []
    for name in run(command).output.splitlines():
        if options.filter in name:
            print(f"{name}...", file=sys.stderr)
            small, large = (simulate([*command, name, factor])["Ir"] - start_up for factor in ["1", "10"])
            rows.append([name, f"{small / 1e6:.1f}", f"{large / 1e6:.1f}", f"{large / small:.1f}"])
            misses += [name] if large > MOST * small else []
    print_table(["million instructions", "size 1", "size 10", "ratio"], rows)
    if misses:
        sys.exit(f"These cost over {MOST} times as much: {'; '.join(misses)}")


if __name__ == "__main__":
    main()
