"""A rule's explanation and examples, taken from its docstring.

After the prose come `Bad:` and `Good:`, each with an indented example. A line of carets marks the
finding on the line above. `→` stands for a tab and `¶` for an empty line at either end. The
format's example header is put first, unless the label is `Bad file:` or `Good file:`.
"""

import re
import textwrap
from typing import NamedTuple

from alnlint.framework.rule import Rule

_LABEL = re.compile(r"^(Bad|Good)( file)?:\n", re.M)
_CARETS = re.compile(r" *\^+")


class Example(NamedTuple):
    shown: str
    text: str
    span: tuple[int, int, int] | None  # line, column, end column


class Manual(NamedTuple):
    prose: str
    bad: Example | None
    good: Example | None


def manual(rule: Rule) -> Manual:
    prose, *parts = _LABEL.split(rule.doc)
    examples = {
        label: _example(("" if whole else rule.owner.example_header) + textwrap.dedent(body))
        for label, whole, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    }
    return Manual(prose.strip(), examples.get("Bad"), examples.get("Good"))


def _example(body: str) -> Example:
    shown = body.strip("\n")
    lines: list[str] = []
    span = None
    for line in shown.split("\n"):
        if _CARETS.fullmatch(line):
            span = (len(lines), line.index("^") + 1, len(line) + 1)
        else:
            lines.append(line.replace("→", "\t").replace("¶", "") + "\n")
    return Example(shown, "".join(lines), span)


def traits(rule: Rule) -> str:
    state = "always on" if rule.always else "on by default" if rule.default else "off by default"
    state += " and under --select" if rule.syntax else ""
    return ", ".join([rule.severity, state, *([f"{rule.fix} fix"] if rule.fix else [])])


def markdown(rule: Rule, heading: str = "#") -> str:
    prose, bad, good = manual(rule)
    parts = [f"{heading} {rule.code} {rule.name}", f"*{traits(rule)}*", prose]
    for label, example in (("Bad", bad), ("Good", good)):
        if example:
            parts.append(f"{label}:\n\n```text\n{example.shown}\n```")
    return "\n\n".join(parts) + "\n"


def plain_text(rule: Rule) -> str:
    prose, bad, good = manual(rule)
    parts = [f"{rule.code} {rule.name} ({traits(rule)})", prose]
    for label, example in (("Bad", bad), ("Good", good)):
        if example:
            parts.append(f"{label}:\n{textwrap.indent(example.shown, '    ')}")
    return "\n\n".join(parts)
