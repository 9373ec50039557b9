#!/usr/bin/env python3
"""The longest that Splay is held up, which is by the collector, on Stampede and on the other interpreters."""

import argparse

from measuring import EXTERNAL, print_table, run, script
from peers import add_engine_options, engines, install, octane_parts

# Splay tells this function the time after each few dozen changes to its tree, which take well under a millisecond.
WATCH = """
var longest = 0;
SplayUpdateStats = function (time) {
  longest = Math.max(longest, time - splaySampleTimeStart);
  splaySampleTimeStart = time;
};
SplaySetup();
for (var round = 0; round < 1400; round++) SplayRun();
print(longest);
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_engine_options(parser, runs=3)
    options = parser.parse_args()
    install()
    path = script("pauses", [*octane_parts(["splay"]), WATCH])
    rows = []
    for engine, command in engines("classic", options.command).items():
        longest = min(float(run([*command, path], EXTERNAL).output) for _ in range(options.runs))
        rows.append([engine, f"{longest:.0f}"])
    print_table(["", "longest pause, ms"], rows)


if __name__ == "__main__":
    main()
