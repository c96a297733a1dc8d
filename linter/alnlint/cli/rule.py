"""`alnlint rule`."""

import sys
import textwrap
from argparse import Namespace

from alnlint.cli.outputs import uses_colour
from alnlint.config import profiles
from alnlint.config.layer import Layer
from alnlint.framework import registry
from alnlint.framework.manual import manual, markdown, traits
from alnlint.framework.rule import Rule
from alnlint.reports.text_layout import terminal_width, wrap

_WIDEST_PAGE = 100
_NARROWEST_SUMMARY = 45


def rule(options: Namespace) -> int:
    codes = registry.matching(options.rule or registry.EVERY_RULE)[0]
    if len(codes) == 1 and not options.profile:
        _explain(registry.find_rule(min(codes)))
        return 0
    profile = profiles.load(options.profile) if options.profile else None
    if profile:
        codes &= registry.codes_of(profile.extend_select)
    rules = [rule for code, rule in registry.rules().items() if code in codes]
    name_width = max((len(rule.name) for rule in rules), default=0)
    width = terminal_width(sys.stdout) if sys.stdout.isatty() else None
    for rule in rules:
        level, summary = _level_and_summary(rule, profile)
        start = f"{rule.code}  {rule.name:<{name_width}}  {level:<7} "
        if width and width - len(start) < _NARROWEST_SUMMARY:
            print(start.rstrip())
            start = " " * (len(rule.code) + 1)
        print(wrap([("plain", start), ("", summary)], width, len(start) + 1, lambda _, text: text))
    return 0


def _level_and_summary(rule: Rule, profile: Layer | None) -> tuple[str, str]:
    if profile is None:
        return rule.severity if rule.default else "off", rule.summary
    is_error = rule.code in registry.codes_of(profile.severity)
    consequence = profile.consequences.get(rule.code)
    summary = f"{rule.summary} Otherwise: {consequence}." if consequence else rule.summary
    return "error" if is_error else rule.severity, summary


def _explain(rule: Rule) -> None:
    """Rendered on a terminal, and as Markdown for a pipe."""
    if not sys.stdout.isatty():
        print(markdown(rule), end="")
        return
    from rich.console import Console
    from rich.markdown import Markdown
    from rich.text import Text
    from rich.theme import Theme

    # The terminal's own colours suit both a light and a dark background.
    theme = Theme({"markdown.code": "cyan"})
    width = min(terminal_width(sys.stdout) or _WIDEST_PAGE, _WIDEST_PAGE)
    console = Console(
        theme=theme, width=width, color_system="standard" if uses_colour("auto") else None
    )
    prose, bad, good = manual(rule)
    console.print(Text.assemble((f"{rule.code} {rule.name}\n", "bold"), (traits(rule), "italic")))
    console.print()
    console.print(Markdown(prose))
    for label, style, example in (("Bad", "bold red", bad), ("Good", "bold green", good)):
        if example:
            console.print(Text(f"\n{label}:", style))
            # A wrapped line would part from its carets, so these are printed as they are.
            console.print(Text(textwrap.indent(example.shown, "    ")), soft_wrap=True)
