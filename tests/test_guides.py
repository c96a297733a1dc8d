"""The guides, run as they stand in docs/guides.

A `sh` listing must succeed. In a `console` listing, each `$ ` command must print the lines below
it, where a line `...` stands for any lines.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT

GUIDES = ROOT / "docs" / "guides"
CHANGES_THE_MACHINE = re.compile(r"^(pipx|code) ", re.M)
NEEDS_THE_HOOK = re.compile(r"^(\$ )?(git|pre-commit) ", re.M)
PROGRESS = re.compile(r"^alnlint: (.*: )?read \d.*\n", re.M)  # on a slow machine
END = "--- end of a step ---\n"

pytestmark = pytest.mark.skipif(
    not (shutil.which("bash") and shutil.which("md5sum")), reason="the guides are for a Unix shell"
)


def steps(guide, with_hook):
    """Each command, and what it should print: None if that is not shown."""
    text = (GUIDES / guide).read_text("utf-8")
    for kind, listing in re.findall(r"^```(sh|console)\n(.*?)^```", text, re.S | re.M):
        if CHANGES_THE_MACHINE.search(listing):
            continue
        if NEEDS_THE_HOOK.search(listing) and not with_hook:
            continue
        if kind == "sh":
            yield f"set -e\n{listing}set +e\n", None
        else:
            yield from re.findall(r"^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)", listing, re.M)


def follow(guide, clone, scratch, with_hook=False):
    commands, shown = zip(*steps(guide, with_hook), strict=True)
    # The subshell gives `echo $?` the status of the command before it.
    separator = f"status=$?; printf %s '{END}'; (exit $status)\n"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]),
        "PYTHONUNBUFFERED": "1",  # the two streams then come in a terminal's order
        "TMPDIR": str(scratch),
        "PRE_COMMIT_HOME": str(scratch / "pre-commit"),
        "GIT_CONFIG_GLOBAL": str(scratch / "gitconfig"),
    }
    (scratch / "gitconfig").write_text("[user]\nname = test\nemail = test@example.org\n")
    output = subprocess.run(
        ["bash", "-c", separator.join(commands)],
        cwd=clone,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ).stdout
    printed = PROGRESS.sub("", output).split(END)
    assert len(printed) == len(commands), output
    for command, expected, found in zip(commands, shown, printed, strict=True):
        if expected is not None:
            parts = map(re.escape, re.split(r"^\.\.\.\n", expected, flags=re.M))
            if not re.fullmatch(r"(.*\n)*".join(parts), found):
                assert found == expected, command


@pytest.mark.parametrize("guide", sorted(page.name for page in GUIDES.glob("*.md")))
def test_a_guide_shows_what_its_commands_print(guide, tmp_path):
    follow(guide, ROOT, tmp_path)


@pytest.mark.installs
def test_the_hook_guide_with_git_and_pre_commit(tmp_path):
    """pre-commit installs the last commit, so changes that are not committed go untested."""
    follow("hook.md", ROOT, tmp_path, with_hook=True)
