"""Times the kernels of `kernels.js` on several engines, and compares each kernel with its best peer."""

import math
import sys

from measuring import ROOT, Command, geometric_mean, print_table, run

KERNELS = ROOT / "benches" / "kernels.js"
SLOWEST_SHOWN = 25

Times = dict[str, float]


def measure(command: Command) -> Times:
    """Nanoseconds for one operation of each kernel. One that fails, or has a wrong result, is infinitely slow."""
    times: Times = {}
    for line in run([*command, KERNELS]).output.splitlines():
        name, nanoseconds, *result = line.split()
        times[name] = math.inf if nanoseconds == "NaN" or result[-1] == "WRONG" else float(nanoseconds)
    return times


def best_of(runs: list[Times]) -> Times:
    return {name: min(times[name] for times in runs) for name in runs[0]}


def compare(commands: dict[str, Command], peers: list[str], runs: int) -> None:
    """Prints the slowest kernels of each engine that is not among the `peers`, and its figures over all of them."""
    turns: dict[str, list[Times]] = {engine: [] for engine in commands}
    for _ in range(runs):
        for engine, command in commands.items():
            print(f"{engine}...", file=sys.stderr)
            turns[engine].append(measure(command))
    best_peer = best_of([times for peer in peers for times in turns[peer]])
    for engine in (engine for engine in commands if engine not in peers):
        times = best_of(turns[engine])
        if failed := [name for name, time in times.items() if time == math.inf]:
            sys.exit(f"{engine} fails these kernels: {', '.join(failed)}")
        speeds = {name: best_peer[name] / time for name, time in times.items() if best_peer[name] < math.inf}
        slowest = sorted(speeds, key=lambda name: speeds[name])[:SLOWEST_SHOWN]
        rows = ([name, f"{times[name]:.0f}", f"{best_peer[name]:.0f}", f"{speeds[name]:.2f}"] for name in slowest)
        print_table(["slowest kernels", f"{engine}, ns", "best peer, ns", "speed"], rows)
        print(f"geometric mean of {len(speeds)} kernels: {geometric_mean(speeds.values()):.2f}")
        print(f"under half the speed of the best peer: {sum(speed < 0.5 for speed in speeds.values())}\n")
