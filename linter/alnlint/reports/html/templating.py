"""The Jinja2 environment. Whatever a template prints is escaped, unless it is marked as markup."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup

from alnlint.diagnostics import Diagnostic, Related
from alnlint.framework.picture import Alignment
from alnlint.reports.html import pictures
from alnlint.reports.text_layout import Window, window
from alnlint.wording import escape, size_in_units

_PACKAGE = "alnlint.reports.html"
_EXCERPT_WIDTH = 110


def _visible(value: object) -> object:
    """Control characters and invalid bytes are spelt out, as on a terminal."""
    return escape(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _excerpt(at: Diagnostic | Related) -> Window | None:
    return at.excerpt and window(at.excerpt, at.column, at.end_column, _EXCERPT_WIDTH)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(_PACKAGE),
        autoescape=True,
        finalize=_visible,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    environment.filters |= {
        "number": "{:,}".format,
        "counted": _counted,
        "size": size_in_units,
        "excerpt": _excerpt,
        "markdown": lambda text: Markup(markdown.render(text)),
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.tests["alignment"] = lambda picture: isinstance(picture, Alignment)
    environment.globals["pictures"] = pictures
    return environment


def fill(template: str, **values: Any) -> Markup:
    """The result is ASCII, so its length is its size and it suits a stream in any encoding."""
    text = _environment().get_template(template).render(values)
    return Markup(text.encode("ascii", "xmlcharrefreplace").decode())


def asset(name: str) -> Markup:
    return Markup((files(_PACKAGE) / "templates" / name).read_text("ascii"))
