"""Takes the README's screenshot of the HTML report: `screenshot.py PATH`."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from chromium import chromium
from sample_release import write_release_with_loss

WIDTH = 1100

with TemporaryDirectory() as folder, chromium() as browser:
    arguments = [*write_release_with_loss(folder), "--output-format=html"]
    run = subprocess.run(
        [sys.executable, "-m", "alnlint", *arguments], cwd=folder, stdout=subprocess.PIPE
    )
    report = Path(folder, "report.html")
    report.write_bytes(run.stdout)
    page = browser.new_page(viewport={"width": WIDTH, "height": 800})
    page.goto(report.as_uri())
    finding = page.locator(".finding").first.bounding_box()
    clip = {"x": 0, "y": 0, "width": WIDTH, "height": finding["y"] + finding["height"] + 1}
    page.screenshot(path=sys.argv[1], full_page=True, clip=clip)
