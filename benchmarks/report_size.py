"""Measures the HTML report of very large runs: its size, and Chromium's work to show it.

Run it with the Python that `make test-browser` sets up:

    .venv/bin/python benchmarks/report_size.py
"""

import random
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "browser"))

from chromium import chromium

# The number of files, and of errors in each.
RUNS = [(1, 1_000_000), (10_000, 100)]
BASES = "ACGTTGCAAG" * 6


def write_files(folder: Path, files: int, errors: int) -> None:
    """Each error is a wrong size. Sound blocks lie between them at random, to vary the strips."""
    faulty, sound = (
        f"a\ns ant.chr1 0 60 + 900 {BASES}\ns bee.chr4 0 {size} + 900 {BASES}\n\n"
        for size in (59, 60)
    )
    blocks, chance = [faulty] * errors + [sound] * 50, random.Random(1)
    folder.mkdir()
    for number in range(files):
        chance.shuffle(blocks)
        file = folder / f"44_insects_multiple_alignment.scaffold_{number}.maf"
        file.write_text("##maf version=1\n" + "".join(blocks))


def browser_seconds(report: Path) -> list[float]:
    """The CPU time of the page's main thread to open it, to sort the table and to filter it."""
    with chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(0)
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        seconds = []
        for step in (
            lambda: page.goto(report.as_uri()),
            lambda: page.locator("th button", has_text="File").dispatch_event("click"),
            lambda: page.locator("#filter").dispatch_event("input"),
        ):
            step()
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            metrics = {
                m["name"]: m["value"] for m in tools.send("Performance.getMetrics")["metrics"]
            }
            seconds.append(metrics["TaskDuration"] - sum(seconds))
        return seconds


def main() -> None:
    print("| files | errors | page | rows | findings shown | opening | sorting | filtering |")
    print("|---|---|---|---|---|---|---|---|")
    for files, errors in RUNS:
        with TemporaryDirectory() as folder:
            write_files(Path(folder, "release"), files, errors)
            arguments = ["release", "--isolated", "--statistics", "--report=html=report.html"]
            command = [sys.executable, "-m", "alnlint", *arguments]
            subprocess.run(command, cwd=folder, stdout=sys.stderr)
            report = Path(folder, "report.html")
            text = report.read_text()
            cells = [
                f"{files:,}",
                f"{files * errors:,}",
                f"{report.stat().st_size / 1e6:.2f} MB",
                f"{text.count('<tr data-file'):,}",
                f"{text.count('<article'):,}",
                *(f"{seconds:.2f} s" for seconds in browser_seconds(report)),
            ]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
