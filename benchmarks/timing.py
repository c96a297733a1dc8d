"""Times commands as whole processes, side by side, and prints the rows of Markdown tables."""

import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# Run through a small parent, since a child's peak memory starts at that of its parent.
MEASURE = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
    "print(time.perf_counter() - start, used.ru_maxrss, used.ru_utime + used.ru_stime)"
)

Command = list[str | Path]


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float


def run_once(command: Command) -> Timing:
    output = subprocess.check_output([sys.executable, "-c", MEASURE, *map(str, command)])
    seconds, peak, cpu_seconds = map(float, output.split())
    return Timing(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), cpu_seconds)


def side_by_side(rounds: int, *commands: Command) -> list[Timing]:
    """Medians. The commands take turns, so that a busy machine slows them alike."""
    runs = [[run_once(command) for command in commands] for _ in range(rounds)]
    return [
        Timing(*map(statistics.median, zip(*own, strict=True))) for own in zip(*runs, strict=True)
    ]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def against(case: str, rounds: int, own: Command, peer_name: str, peer: Command) -> None:
    ours, theirs = side_by_side(rounds, own, peer)
    times = (f"{ours.seconds:.2f} s", peer_name, f"{theirs.seconds:.2f} s")
    row(case, *times, f"{ours.seconds / theirs.seconds:.2f}", f"{ours.megabytes:.0f} MB")
