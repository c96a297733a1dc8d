"""What users stored with earlier releases still opens. stored/ has a folder for each version."""

import json

import jsonschema
import pytest

from helpers import ROOT, cli, report, rules_in, write

VERSIONS = sorted((ROOT / "tests" / "stored").iterdir())


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
class TestEachVersion:
    def test_its_report_fits_today_s_schema(self, folder):
        stored = json.loads((folder / "report.json").read_text())
        jsonschema.validate(stored, json.loads(cli("schema", "report").out))

    def test_its_stats_fit_today_s_schema(self, folder):
        stored = json.loads((folder / "stats.json").read_text())
        jsonschema.validate(stored, json.loads(cli("schema", "stats").out))

    def test_its_stats_still_show_a_loss(self, folder):
        old, text = ("--previous", folder / "stats.json"), (folder / "suppressed.maf").read_text()
        assert "lost-species" not in rules_in(folder / "suppressed.maf", *old)
        write({"new.maf": text.replace("wasp", "fly")})
        assert "lost-species" in rules_in("new.maf", *old)

    def test_its_config_and_comments_give_the_same_findings(self, folder, monkeypatch):
        monkeypatch.chdir(folder)
        stored, today = json.loads((folder / "report.json").read_text()), report("suppressed.maf")
        assert stored["diagnostics"] and today["diagnostics"] == stored["diagnostics"]
        assert today["summary"].items() >= stored["summary"].items()

    def test_its_baseline_knows_the_same_findings(self, folder):
        file = folder / "baseline.json"
        jsonschema.validate(json.loads(file.read_text()), json.loads(cli("schema", "baseline").out))
        today = report("--isolated", "--baseline", file, folder / "known.maf")
        assert not today["diagnostics"] and today["summary"]["known"] == 5
