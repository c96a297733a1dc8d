"""Turns a terminal's regular expression into one for the bytes of UTF-8, or says why it cannot."""

import re
import warnings

from lark.lexer import TerminalDef

from alnlint.scanning.grammar_files import GrammarFiles

_MOST_REPEATS = 100  # an automaton has a state for each, and takes long to build
_PART = re.compile(
    r"\[\^?\]?(?:\\.|[^\]])*\]|\\.|\(\?(?:<?[=!]|P=|[a-z]+:)|\{\d*,?\d*\}[?+]?|[*+?][?+]|.", re.S
)
_REFUSED = {
    r"\(\?<?[=!]": "looks ahead or behind; say with a class such as [^,] what may not occur",
    r"[$^]|\\[AZbB]": "has an anchor; remove it, since a line is always matched as a whole",
    r"\\[1-9]|\(\?P=": "refers back to a group; write out the alternatives",
    r"[*+?{].*[?+]": 'has a lazy or possessive repeat; use a class, as in /"[^"]*"/ for /".*?"/',
}
# Lark's common.ESCAPED_STRING looks behind, and this matches the same without.
_EQUIVALENTS = {r'".*?(?<!\\)(\\\\)*?"': r'"([^"\\\n]|\\.)*"'}


class TerminalError(Exception):
    def __init__(self, terminal: TerminalDef, reason: str) -> None:
        """The reason goes on from the terminal's name."""
        super().__init__(reason)
        self.terminal = terminal


def byte_pattern(terminal: TerminalDef, files: GrammarFiles) -> str:
    """Each character of the result stands for a byte."""
    pattern = terminal.pattern.to_regexp()
    for unsupported, equivalent in _EQUIVALENTS.items():
        pattern = pattern.replace(unsupported, equivalent)
    try:
        with warnings.catch_warnings(action="ignore"):
            compiled = re.compile(pattern)
    except (re.error, OverflowError) as error:
        raise TerminalError(terminal, f"is not a regular expression: {error}") from None
    converted, groups = "", list[str]()  # the openings of the groups around a part
    for part in _PART.findall(pattern):
        groups = [*groups, part] if part[0] == "(" else groups[:-1] if part == ")" else groups
        converted += _converted(part, terminal, files, ignores_case="i" in "".join(groups))
    if compiled.match(""):
        raise TerminalError(
            terminal, "can match nothing; use + in place of *, and put ? after it in the rule"
        )
    return converted


def _converted(part: str, terminal: TerminalDef, files: GrammarFiles, ignores_case: bool) -> str:
    for form, reason in _REFUSED.items():
        if re.fullmatch(form, part):
            raise TerminalError(terminal, reason)
    if part[0] == "{" and any(int(count) > _MOST_REPEATS for count in re.findall(r"\d+", part)):
        raise TerminalError(terminal, f"counts past {_MOST_REPEATS} repeats; use + there")
    letters = [character for character in part if _is_several_bytes(character, files)]
    if not letters:
        return re.sub(r"^(\[\^?)\]", r"\1\\]", part)  # interegular would end [^]] too early
    if part[0] == "[":
        raise TerminalError(
            terminal,
            f"has '{letters[0]}' in a class, which holds single bytes; write it as an alternative,"
            f" as in /[a-z]|{letters[0]}/, or take all that is not ASCII with \\x80-\\xff",
        )
    other = letters[0].swapcase()
    forms = letters[0] + (f"|{other}" if ignores_case and len(other) == 1 else "")
    return f"(?:{forms.encode(errors='surrogatepass').decode('latin-1')})"


def _is_several_bytes(character: str, files: GrammarFiles) -> bool:
    """Lark has already read \\xe9, which is a byte, as é. Only the file shows what was written."""
    if not "\x7f" < character <= "\xff":
        return character > "\xff"
    written = rf"{character}|(?i:\\u0+{ord(character):x})"
    return any(re.search(written, text) for text in files.texts.values())
