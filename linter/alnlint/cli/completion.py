"""`alnlint completion`: a script with which a shell completes commands, flags and their values."""

import argparse
from collections.abc import Iterable

from alnlint.config import profiles
from alnlint.framework import registry

SHELLS = ("bash", "zsh", "fish")


def completion_script(
    parser: argparse.ArgumentParser, commands: Iterable[argparse.ArgumentParser], shell: str
) -> str:
    """This changes the parsers, which are then of no use for parsing."""
    import shtab

    rules = [word for code, rule in registry.rules().items() for word in (code, rule.name)]
    words_by_name = {"profile": profiles.names(), "rule": rules}
    words_by_name |= dict.fromkeys(("select", "extend_select", "ignore"), rules)
    for command in commands:
        for action in command._actions:
            if action.dest in words_by_name:
                action.choices = words_by_name[action.dest]
            elif str(action.metavar).endswith("PATH") and action.dest != "report":
                action.complete = shtab.FILE  # type: ignore[attr-defined]
    script = shtab.complete(parser, shell)
    # With shtab's form for "any number of arguments", zsh completes only the first.
    return script.replace('"(*)::', '"*:') if shell == "zsh" else script
