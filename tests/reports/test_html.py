import os
import re
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint.checking.line_histogram import MOST_BINS, LineHistogram, bin_width
from alnlint.reports.html import findings, page
from helpers import BAD_MAF, FAULTY, MAF, cli, large_maf, process, write


class Page(HTMLParser):
    def __init__(self, *arguments):
        super().__init__()
        self.source = cli("check", "--output-format=html", *arguments).out
        self.tags, self.text = [], ""
        self.feed(self.source)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.lasttag not in ("style", "script"):
            self.text += data

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        ("good.maf", "Clean"),
        ("odd.maf", "Passed with warnings"),
        ("odd.maf --fail-on=warning", "Failed"),
        ("bad.maf", "Failed"),
        ("bad.maf --fail-on=never", "Errors found"),
        ("bad.maf --ignore=MAF", "Passed with exceptions"),
        ("good.maf missing.maf", "Incomplete"),
        ("good.maf --exclude=*.maf", "Nothing was checked"),
    ],
)
def test_the_verdict(arguments, verdict):
    write({"good.maf": MAF, "bad.maf": BAD_MAF, "odd.maf": MAF.partition(b"\n")[2]})
    assert re.search(r"<h1[^>]*>(.*)</h1>", Page(*arguments.split()).source)[1] == verdict


def test_the_page_has_every_finding_with_its_rule_s_explanation():
    text = Page(FAULTY).text
    assert "size is 13, but the text has 14 bases" in text
    for line in cli(FAULTY, "--statistics", "--output-format=concise").out.splitlines():
        if code := re.search(r" ([A-Z]{3}\d{3}) ", line):
            first_words = cli("rule", code[1]).out.split("\n\n")[2].replace("`", "").split()[:4]
            assert " ".join(first_words) in text


def test_the_page_says_which_options_shaped_the_verdict():
    write({"a.maf": BAD_MAF, "alnlint.toml": 'ignore = ["MAF210"]', "notes.txt": "hello"})
    text = Page(".", "--ignore=MAF201").text
    assert "--ignore MAF201" in text
    assert 'ignore = ["MAF210"]' in text
    assert "notes.txt (not in a known format)" in text


def test_the_page_gives_paths_and_flags_as_they_are_typed():
    write({"a b.maf": MAF})
    text = Page("a b.maf", "--exclude=*.emf", "--exclude=old", "--ignore=MAF201,MAF210").text
    assert "Paths'a b.maf'" in text
    assert "--ignore MAF201,MAF210 --exclude '*.emf' --exclude old" in text


def test_the_page_says_that_the_files_were_fixed_first():
    write({"a.maf": MAF.partition(b"\n")[2]})
    assert "Flags--fix" in Page("a.maf", "--fix").text


def test_the_page_loads_nothing():
    found = Page(FAULTY)
    addresses = [a[name] for _, a in found.tags for name in ("href", "src") if name in a]
    assert addresses and all(address.startswith(("#", "data:")) for address in addresses)
    assert "url(" not in found.source and "@import" not in found.source


def test_markup_in_names_and_lines_stays_text():
    markup = "<u>'\"&lt;{{1+1}}"
    files = {f"{markup}.maf": BAD_MAF, "a.emf": (FAULTY / "epo.emf").read_bytes()}
    files["a.lyt"] = (FAULTY / "contigs.lyt").read_bytes()
    names = rb"bee.chr4|apis_major|ctgA|mrna1|GGTC"
    write({path: re.sub(names, markup.encode(), data) for path, data in files.items()})
    found = Page(".", f"missing{markup}")
    assert not found.all("u")
    assert found.text.count(markup) > 10


def test_a_strip_counts_the_findings_that_are_not_listed():
    write({"a.maf": large_maf(1)})
    assert Page("a.maf", "--max-per-rule=1").all("path") == Page("a.maf").all("path") != []


def test_a_cut_shows_at_the_end_of_the_strip():
    write({"a.maf": large_maf(1, faults=False)[:-900]})
    (strip,) = Page("a.maf").all("svg")
    assert re.fullmatch(r"9\d% to 100%", strip["aria-label"])


def test_a_strip_leaves_out_what_is_suppressed():
    write({"a.maf": large_maf(1).replace(b"\n", b"\n# alnlint: ignore-file=MAF201\n", 1)})
    (strip,) = Page("a.maf").all("svg")
    assert re.match(r"9\d% to", strip["aria-label"])


@given(st.lists(st.lists(st.integers(1, 5000), min_size=1), min_size=1))
def test_a_histogram_does_not_depend_on_the_batches(batches):
    merged, lines = LineHistogram(), [line for batch in batches for line in batch]
    for batch in batches:
        part = LineHistogram()
        part.add_many(np.array(batch))
        merged.merge(part)
    width = bin_width(max(lines))
    assert merged.counts(width) == Counter((line - 1) // width for line in lines)
    assert max(merged.counts(width)) < MOST_BINS


def test_what_does_not_fit_is_left_out_and_said(monkeypatch):
    write({f"{n}.maf": BAD_MAF if n % 2 else MAF for n in range(40)})
    monkeypatch.setattr(page, "_MOST_ROW_BYTES", 6_000)
    monkeypatch.setattr(page, "MOST_BYTES", 16_000)
    found = Page(".")
    rows, shown = sum("data-file" in row for row in found.all("tr")), len(found.all("article"))
    assert 20 <= rows < 40 and 3 <= shown < 60
    assert f"leaves out {40 - rows} clean files and 0 other files" in found.text
    assert f"{60 - shown} findings, which the totals and the strips count" in found.text


def test_every_file_keeps_its_first_finding_past_the_rule_s_share(monkeypatch):
    write({f"{n}.maf": large_maf(1) for n in range(5)})
    monkeypatch.setattr(findings, "MOST_PER_RULE", 2)
    found = Page(".", "--select=MAF201")
    assert [article["data-file"] for article in found.all("article")] == list("01234")
    assert len(found.all("figure")) == 2


def test_a_long_folder_is_said_once():
    folder = "pub/release-112/emf/"
    write({f"{folder}chr1.maf": MAF, f"{folder}chr10/a.maf": MAF})
    source = Page(folder).source
    assert f'id="folder">{folder}<' in source
    assert re.findall(r"<b>([\w/]*)</b> <small>|<td>(\w+\.maf)<", source) == [
        ("", ""),
        ("", "chr1.maf"),
        ("chr10/", ""),
        ("", "a.maf"),
    ]


def test_workers_and_further_reports_do_not_change_the_page():
    write({"a.maf": large_maf(18), "b.maf": BAD_MAF})
    assert process("a.maf", "b.maf", "--jobs=2", "--report=html=r.html").status == 1
    assert Path("r.html").read_text() == Page("a.maf", "b.maf", "--jobs=1").source


def test_other_formats_load_nothing_for_the_page():
    write({"a.maf": BAD_MAF})
    imports = process("a.maf", env={**os.environ, "PYTHONVERBOSE": "1"}).err
    assert "alnlint.reports.full" in imports
    assert not re.search(r"import '(jinja2|rich|markdown_it|shtab|[\w.]*picture)'", imports)
