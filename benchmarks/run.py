"""The benchmark's cases. It generates their inputs, and prints a table for each group."""

import argparse
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from fixes import compare_fixes
from inputs import COUNTED, MAKERS, OVERLAPPING, PAIRWISE, SHAPES, make
from timing import Command, against, heading, row, run_once, side_by_side

import genomes
from alnlint.fixing.packing import pack
from alnlint.reading.codecs import BGZIP

ALNLINT = [str(Path(sys.executable).with_name("alnlint")), "check", "--isolated", "--fail-on=never"]
IMPORTS = [sys.executable, "-c", "import lark, numpy; from pydantic import BaseModel"]
BX = "import sys\nfrom bx.align import maf\nfor _ in maf.Reader(open(sys.argv[1])): pass"
BIOPYTHON = "import sys\nfrom Bio import Align\nfor _ in Align.parse(sys.argv[1], 'maf'): pass"
# The time that the main process itself takes once it has started, which no worker can shorten.
MAIN_PROCESS = (
    "import sys, time; from alnlint.cli import arguments, main; arguments.parse(sys.argv[1:]);"
    "main.keep_freed_memory(); start = time.process_time(); main.main(sys.argv[1:]);"
    "print(time.process_time() - start)"
)
TARGETS = ("multiz.maf", "epo.emf", "extended.emf")


def alnlint(path: Path, jobs: int = 1) -> Command:
    return [*ALNLINT, "--no-progress", f"--jobs={jobs}", path]


def gzipped(file: Path, folder: Path) -> Path:
    packed = folder / f"{file.name}.gz"
    if not packed.exists():
        draft = packed.with_suffix(".draft")  # a cut file would be timed as if it were whole
        with open(draft, "wb") as stream:
            subprocess.run(["gzip", "-c", file], stdout=stream, check=True)
        draft.rename(packed)
    return packed


def compare_shapes(folder: Path, size: int, rounds: int) -> None:
    heading("shape, 1 job", "alnlint", "peer", "peer's time", "ratio", "peak memory")
    for name, maker in SHAPES.items():
        file = make(folder / f"{size}-{name}", maker, size)
        against(name, rounds, alnlint(file), "gzip -t", ["gzip", "-t", gzipped(file, folder)])


def compare_with_peers(files: dict[str, Path], folder: Path, rounds: int) -> None:
    heading("case", "alnlint", "peer", "peer's time", "ratio", "peak memory")
    maf, python = files["multiz.maf"], [sys.executable, "-c"]
    against("MAF, 1 job", rounds, alnlint(maf), "bx-python", [*python, BX, maf])
    against("MAF, 1 job", 1, alnlint(maf), "Biopython", [*python, BIOPYTHON, maf])
    for name, file in files.items():
        packed = gzipped(file, folder)
        test: Command = ["gzip", "-t", packed]
        if name.endswith(".emf"):
            against(f"{name}, 1 job", rounds, alnlint(file), "gzip -t", test)
        against(f"{name}.gz, 2 jobs", rounds, alnlint(packed, 2), "gzip -t", test)
    small = make(folder / "small.maf", MAKERS["multiz.maf"], 100_000)
    against("100 kB of MAF", 5 * rounds, [*ALNLINT, small], "imports", [*IMPORTS])


def compare_with_commands(peers: list[str], files: list[Path], rounds: int) -> None:
    """Each peer is NAME=COMMAND, with {} for the file."""
    heading("file, 1 job", "alnlint", "peer", "peer's time", "ratio", "peak memory")
    for file in files:
        for name, _, command in (peer.partition("=") for peer in peers):
            words: Command = [word.replace("{}", str(file)) for word in shlex.split(command)]
            against(file.name, rounds, alnlint(file), name, words)


def bgzipped(file: Path, folder: Path) -> Path:
    with open(file, "rb") as text:
        chunks = iter(lambda: text.read(1 << 20), b"")
        return make(folder / f"{file.name}.bgz", lambda: pack(chunks, BGZIP))


def main_process_seconds(rounds: int, file: Path, jobs: int) -> float:
    command = [sys.executable, "-c", MAIN_PROCESS, *alnlint(file, jobs)[1:]]
    return statistics.median(
        float(subprocess.check_output(command).split()[-1]) for _ in range(rounds)
    )


def show_scaling(maf: Path, folder: Path, rounds: int) -> None:
    heading("MAF", "1 job", "2 jobs", "ratio", "main process's share", "ceiling")
    forms = {"plain": maf, "bgzip": bgzipped(maf, folder), "gzip": gzipped(maf, folder)}
    for form, file in forms.items():
        one, two = (t.seconds for t in side_by_side(rounds, alnlint(file, 1), alnlint(file, 2)))
        share = main_process_seconds(rounds, file, 2) / main_process_seconds(rounds, file, 1)
        times = (f"{one:.2f} s", f"{two:.2f} s", f"{two / one:.2f}")
        row(form, *times, f"{share:.1%}", f"{1 / share:.0f}")


def compare_references(folder: Path, size: int, rounds: int) -> None:
    flags: list[Command] = [[], [], []]
    for species in genomes.SPECIES:
        fasta = make(folder / f"{species}.fa", partial(genomes.fasta, species))
        two_bit = make(folder / f"{species}.2bit", partial(genomes.two_bit, species))
        for own, genome in zip(flags, (fasta, two_bit, bgzipped(fasta, folder)), strict=True):
            own.append(f"--reference={species}={genome}")
    heading("pairwise MAF, 1 job", "no genome", "FASTA", "2bit", "bgzip FASTA")
    for name, maker in PAIRWISE.items():
        command = alnlint(make(folder / f"{size}-{name}", maker, size))
        alone, *others = side_by_side(rounds, command, *([*command, *own] for own in flags))
        row(name, f"{alone.seconds:.2f} s", *(f"{t.seconds / alone.seconds:.1f}" for t in others))


def compare_counting(folder: Path, size: int, rounds: int) -> None:
    heading("with counts, 1 job", "alnlint", "peer", "peer's time", "ratio", "peak memory")
    for name, maker in COUNTED.items():
        command = alnlint(make(folder / f"{size}-{name}", maker, size))
        counting = [*command, f"--report=stats={folder / 'stats.json'}"]
        against(name, rounds, counting, "no counts", command)


def show_growth(folder: Path, size: int) -> None:
    heading("input, 1 job", "size", "MB/s", "memory", "ten times the size: MB/s", "memory")
    for name, maker in MAKERS.items():
        cells = []
        sizes = (size, 10 * size) if name == "multiz.maf" else (size // 10, size)
        for wanted in sizes:
            file = make(folder / f"{wanted}-{name}", maker, wanted)
            timing = run_once(alnlint(file))
            cells += [
                f"{file.stat().st_size / 1e6 / timing.seconds:.0f}",
                f"{timing.megabytes:.0f} MB",
            ]
            if wanted > size:
                file.unlink()
        row(name, f"{sizes[0] / 1e6:.0f} MB", *cells)


def many_files(folder: Path, count: int = 10_000) -> Path:
    many = folder / "many"
    many.mkdir(exist_ok=True)
    model = make(folder / "tiny.maf", MAKERS["multiz.maf"], 4000)
    for number in range(count):
        shutil.copyfile(model, many / f"{number}.maf")
    return many


def compare_versions(other: Path, maf: Path, folder: Path, size: int, rounds: int) -> None:
    """`other` is the alnlint command of another installation."""
    wrong = make(folder / f"{size}-all-wrong.maf", MAKERS["all-wrong.maf"], size)
    overlapping = make(folder / f"{size}-overlapping.maf", OVERLAPPING, size)
    copy = folder / "fixed.maf"
    copy_first = ["sh", "-c", 'cp "$0" "$1" && shift && exec "$@"', wrong, copy]
    cases: dict[str, tuple[Command, Command]] = {
        "MAF": ([], alnlint(maf)),
        "10,000 small files": ([], alnlint(many_files(folder))),
        "--fix on every row": (copy_first, [*alnlint(copy), "--fix", "--unsafe-fixes"]),
        "--select ALL on overlapping rows": ([], [*alnlint(overlapping), "--select=ALL"]),
    }
    run_once([other, *alnlint(folder / "tiny.maf")[1:]])  # fills its table cache
    heading("case, 1 job", "alnlint", "peer", "peer's time", "ratio", "peak memory")
    for case, (before, command) in cases.items():
        against(case, rounds, [*before, *command], "the other", [*before, other, *command[1:]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/benchmark-inputs"))
    parser.add_argument("--megabytes", type=int, default=400)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument(
        "--only",
        choices=("peers", "shapes", "scaling", "growth", "genomes", "fixes", "counts", "versions"),
    )
    parser.add_argument("--other", type=Path, help="compare with this other alnlint command")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="time only this command beside alnlint, with {} in it for the file; may be repeated",
    )
    parser.add_argument("files", nargs="*", type=Path, help="for --peer; the default is the MAF")
    for name in TARGETS:
        parser.add_argument(f"--{Path(name).stem}", type=Path, help=f"use this file as {name}")
    options = parser.parse_args()
    if options.only == "versions" and not options.other:
        parser.error("--only versions needs --other")
    if not all("{}" in peer.partition("=")[2] for peer in options.peer):
        parser.error("--peer needs NAME=COMMAND, with {} in the command")
    if (options.peer and options.only) or (options.files and not options.peer):
        parser.error("--peer goes without --only, and files go with --peer")
    folder, size = options.folder, options.megabytes * 10**6
    folder.mkdir(parents=True, exist_ok=True)
    print(f"{time.strftime('%Y-%m-%d')}, Python {sys.version.split()[0]}, {os.cpu_count()} cores")
    for name in ("multiz.maf", "epo.emf", "reads.lyt", "features.tsv"):  # fills the table cache
        run_once(alnlint(make(folder / f"warm-{name}", MAKERS[name], 1000)))

    def large(name: str) -> Path:
        given = getattr(options, Path(name).stem)
        return given or make(folder / f"{size}-{name}", MAKERS[name], size)

    if options.peer:
        compare_with_commands(options.peer, options.files or [large("multiz.maf")], options.rounds)
        return
    if options.only in (None, "peers"):
        compare_with_peers({name: large(name) for name in TARGETS}, folder, options.rounds)
    if options.only in (None, "shapes"):
        compare_shapes(folder, size // 4, options.rounds)
    if options.only in (None, "scaling"):
        show_scaling(large("multiz.maf"), folder, options.rounds)
    if options.only in (None, "growth"):
        show_growth(folder, size)
    if options.only in (None, "genomes"):
        compare_references(folder, size // 4, options.rounds)
    if options.only in (None, "fixes"):
        compare_fixes([*ALNLINT, "--no-progress", "--jobs=1"], folder, size // 8, options.rounds)
    if options.only in (None, "counts"):
        compare_counting(folder, size // 4, options.rounds)
    if options.only in (None, "versions") and options.other:
        compare_versions(options.other, large("multiz.maf"), folder, size // 4, options.rounds)


if __name__ == "__main__":
    main()
