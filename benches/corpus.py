#!/usr/bin/env python3
"""The corpus: programs that each do about a second of real work with npm packages, and check their own results.

Its two halves have the same kinds of program, and each has packages of its own. `tuning` is for profiling and for
choosing what to optimise. `held-out` is only ever timed, so that it shows whether a gain carries over to other code.

As a command, this runs every program once, and fails if any has a wrong result. `peers.py` times them.
"""

import argparse
import shutil
import subprocess
from pathlib import Path

from measuring import EXTERNAL, ROOT, add_binary_option, build, run

HALVES = ("tuning", "held-out")
SOURCE = ROOT / "benches" / "corpus"
INSTALLED = EXTERNAL / "corpus"
# The checksums also depend on the packages' own dependencies, so npm takes the versions that were newest at this time.
PUBLISHED_BEFORE = "2026-12-20T09:00Z"


def install() -> None:
    """Installs the packages unless the pinned versions are there, and copies the programs to where they find them."""
    manifest = (SOURCE / "package.json").read_text()
    # The stamp is written last, so an install that was cut short is done again.
    stamp = INSTALLED / "node_modules" / ".installed.json"
    if not stamp.exists() or stamp.read_text() != manifest:
        INSTALLED.mkdir(parents=True, exist_ok=True)
        (INSTALLED / "package.json").write_text(manifest)
        flags = ["--silent", "--no-package-lock", "--ignore-scripts", f"--before={PUBLISHED_BEFORE}"]
        subprocess.run(["npm", "install", *flags], cwd=INSTALLED, check=True)
        stamp.write_text(manifest)
    for folder in ("support", *HALVES):
        shutil.copytree(SOURCE / folder, INSTALLED / folder, dirs_exist_ok=True)


def programs(half: str) -> dict[str, Path]:
    """The programs of one of `HALVES`, by name. Each is an ES module that is ready to run, from any folder."""
    if half not in HALVES:
        raise ValueError(f"The corpus has no half named {half!r}: choose {' or '.join(HALVES)}.")
    install()
    return {path.stem: INSTALLED / half / path.name for path in sorted((SOURCE / half).glob("*.mjs"))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_binary_option(parser)
    binary = parser.parse_args().binary or build()
    for half in HALVES:
        for path in programs(half).values():
            run([binary, path])


if __name__ == "__main__":
    main()
