"""What can be said of the VS Code extension without Node."""

import json
from fnmatch import fnmatch

from alnlint.framework import registry
from helpers import ROOT

FOLDER = ROOT / "editors/vscode"
MANIFEST = json.loads((FOLDER / "package.json").read_text())
LANGUAGES = MANIFEST["contributes"]["languages"]


def test_every_suffix_of_a_text_format_belongs_to_a_language():
    patterns = [f"*{extension}" for language in LANGUAGES for extension in language["extensions"]]
    suffixes = [end for each in registry.formats() if not each.is_binary for end in each.suffixes]
    assert ".maf" in suffixes
    assert [end for end in suffixes if not any(fnmatch(end, each) for each in patterns)] == []


def test_every_language_starts_the_extension():
    assert MANIFEST["activationEvents"] == [f"onLanguage:{each['id']}" for each in LANGUAGES]


def test_the_lock_file_names_no_registry():
    packages = json.loads((FOLDER / "package-lock.json").read_text())["packages"]
    assert [name for name, package in packages.items() if "resolved" in package] == []
