import json
import os
import re
import zlib
from xml.etree import ElementTree

import jsonschema
import pytest

from alnlint.reports import OUTPUT_FORMATS, sarif
from alnlint.reports.schema import Report
from helpers import BAD_MAF, FAULTY, MAF, ROOT, cli, report, write
from scenarios import GNOMAP, INDEX

HOSTILE_NAME = os.fsdecode(b"a\x1b[2J\n::error::<b>,\xff.maf")
HOSTILE_TEXT = (
    b"##maf version=1\na\ns \x1b]0;x\x07\xff<&%\xe2\x80\xae 0 4 + 9 ACGT\n\x1b[31m\xc2\x9b x\n"
)


def output(output_format, *arguments):
    return cli("check", "--output-format", output_format, *arguments).out


def test_json_fits_its_published_schema_and_model():
    write({"x.txt": "", "features-1.tsv.idx": b"\0"})
    found = report(FAULTY, ".", "missing.maf")
    jsonschema.validate(found, json.loads((ROOT / "docs/schemas/report.schema.json").read_text()))
    assert Report.model_validate(found).model_dump(exclude_unset=True) == found


def test_the_first_report_layout_still_validates():
    Report.model_validate(
        {
            "schema_version": 1,
            "files": [{"path": "a.maf", "format": "maf", "lines": 9, "errors": 0, "warnings": 0}],
            "diagnostics": [],
            "summary": {"files": 1, "errors": 0, "warnings": 0, "not_listed": 0},
        }
    )


def test_jsonl_has_the_same_diagnostics():
    lines = output("jsonl", FAULTY).splitlines()
    assert list(map(json.loads, lines)) == report(FAULTY)["diagnostics"]


@pytest.mark.parametrize("output_format", OUTPUT_FORMATS)
def test_text_from_a_file_or_its_name_stays_text(output_format):
    write({HOSTILE_NAME: HOSTILE_TEXT})
    text = output(output_format, ".")
    assert text and all(line.isprintable() for line in text.split("\n"))
    assert not re.search(r"^::error::", text, re.M)
    if output_format == "junit":
        ElementTree.fromstring(text)
    elif output_format in ("json", "sarif", "multiqc"):
        json.dumps(json.loads(text), ensure_ascii=False).encode()


def test_github():
    write({"a,b%.maf": BAD_MAF})
    assert output("github", "a,b%.maf", "--select=MAF201", "--ignore=MAF110") == (
        "::error file=a%2Cb%25.maf,line=6,endLine=6,col=18,endColumn=20,title=MAF201 size-mismatch"
        "::a,b%25.maf:6:18: size is 13, but the text has 14 bases\n"
    )


def test_sarif_locations_are_relative_uris():
    write({"my data/a.maf": BAD_MAF})
    (run,) = json.loads(output("sarif", os.path.abspath("my data")))["runs"]
    assert run["results"][0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20data/a.maf"},
        "region": {"startLine": 6, "startColumn": 18, "endLine": 6, "endColumn": 20},
    }
    assert {r["id"] for r in run["tool"]["driver"]["rules"]} == {
        r["ruleId"] for r in run["results"]
    }


def test_sarif_keeps_within_the_limits_and_keeps_errors_first(monkeypatch):
    write({"a.maf": MAF.partition(b"\n")[2], "b.maf": BAD_MAF})
    monkeypatch.setattr(sarif, "MOST_RESULTS", 3)
    text = output("sarif", ".")
    (run,) = json.loads(text)["runs"]
    assert [result["level"] for result in run["results"]] == ["error"] * 3
    assert "1 more findings" in str(run["invocations"])
    monkeypatch.setattr(sarif, "MOST_PACKED_BYTES", len(zlib.compress(text.encode())) - 100)
    assert len(json.loads(output("sarif", "."))["runs"][0]["results"]) < 3


def test_junit():
    write({"a.maf": MAF, "b.maf": BAD_MAF})
    root = ElementTree.fromstring(output("junit", "a.maf", "b.maf", "c.maf"))
    assert [root.get(name) for name in ("tests", "failures", "errors")] == ["5", "3", "1"]
    assert len({case.get("name") for case in root.iter("testcase")}) == 5


def test_multiqc():
    write({"a.maf": MAF, "b.maf": BAD_MAF})
    table = json.loads(output("multiqc", "."))
    assert {name: row["status"] for name, row in table["data"].items()} == {
        "a.maf": "pass",
        "b.maf": "fail",
    }
    assert table["data"]["b.maf"].keys() == table["headers"].keys()


def test_the_documented_problem_matcher_reads_real_output():
    task = json.loads(
        re.search(r"```json\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.S)[1]
    )
    pattern = task["tasks"][0]["problemMatcher"]["pattern"]
    write({"my data/a.maf": BAD_MAF})
    match = re.match(pattern["regexp"], output("concise", "my data/a.maf").splitlines()[0])
    fields = [match[pattern[name]] for name in ("file", "line", "column", "severity", "code")]
    assert fields == ["my data/a.maf", "6", "18", "error", "MAF201"]


@pytest.mark.parametrize(
    "names",
    [
        {
            "d/9_ants.epo.1_1.maf": "d/9_ants.epo.1_1.maf",
            "d/9_ants.epo.1_2.maf": "d/9_ants.epo.1_2.maf",
        },
        {"new/a.maf": "new | a.maf", "old/a.maf": "old | a.maf"},
        {"a.sorted.1.maf": "(1) a.sorted.1.maf", "a.sorted.2.maf": "(2) a.sorted.2.maf"},
        {"=1+1.maf": "%3D1+1.maf", "d/@x.maf": "d/%40x.maf", "d/_-y.maf": "d/_%2Dy.maf"},
    ],
)
def test_multiqc_names_stay_apart_visible_and_no_formula(names):
    write(dict.fromkeys(names, MAF))
    assert set(json.loads(output("multiqc", "."))["data"]) == set(names.values())


def test_a_sarif_region_has_lines_or_a_byte_offset():
    write({**GNOMAP, INDEX: GNOMAP[INDEX] + b"\0"})
    (result,) = json.loads(output("sarif", INDEX))["runs"][0]["results"]
    main, byte = (
        at["physicalLocation"]["region"] for at in result["locations"] + result["relatedLocations"]
    )
    assert main == {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1}
    assert byte == {"byteOffset": len(GNOMAP[INDEX])}


@pytest.mark.parametrize("output_format", ["full", "concise"])
@pytest.mark.parametrize("name", ["::warning::x.maf", " ::error::x.maf", "a##[error]x.maf"])
def test_a_name_or_a_line_starts_no_workflow_command(name, output_format):
    write({name: BAD_MAF.replace(b"bee.chr4", b"##vso[x]")})
    text = output(output_format, name, "--max-per-rule=1")
    assert "x.maf:6:18" in text
    assert not re.search(r"^\s*::|##(vso)?\[", text, re.M)
