"""Finds the cause of a rejection by trying the text again with one small change."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from alnlint.scanning.grammar import LoadedGrammar
from alnlint.scanning.parsed import Node, Parsed
from alnlint.scanning.tables import Tables

_MOST_WORDS_IN_NAME = 16
_LONGEST_RETRIED_LINE = 1 << 18
_MOST_FIELDS_TRIED = 4  # names come early in a line
# A number after a name, or a word after a wider gap, is more likely a surplus field.
_BLANK_THEN_WORD = re.compile(rb" [^ \tA-Za-z\x80-\xff]*+[A-Za-z\x80-\xff]")
# Only a field that takes both punctuation and digits is a name. Sequence text is not.
_JOINER = b"_0"
_OTHER_SEPARATORS = {b",": "commas", b";": "semicolons"}


def name_with_blanks(parsed: Parsed, index: int, separator: re.Pattern[bytes]) -> Node | None:
    """A field and the words after it, if the line is sound once those are joined into one."""
    data, start, end = parsed.source.data, int(parsed.start[index]), int(parsed.end[index])
    if not _can_retry(parsed, index):
        return None
    names, lines = [], []
    for field in parsed.nodes(index)[:_MOST_FIELDS_TRIED]:
        if not _BLANK_THEN_WORD.match(data, field.end, end):
            continue
        for gap in islice(separator.finditer(data, field.end + 1, end), _MOST_WORDS_IN_NAME):
            joined = data[field.start : gap.start()].replace(b" ", _JOINER)
            names.append(field._replace(end=gap.start()))
            lines.append(data[start : field.start] + joined + data[gap.start() : end])
    for retried in _retries(parsed, index, lines):
        if len(mended := (retried.sound & (retried.kinds == parsed.kinds[index])).nonzero()[0]):
            return names[int(mended[0])]
    return None


def other_separator(parsed: Parsed, index: int) -> str | None:
    """What stands between the fields of a line without blanks, if it is sound with blanks there."""
    line = parsed.raw(index) if _can_retry(parsed, index) else b""
    for separator, name in _OTHER_SEPARATORS.items():
        if separator in line and len(line.split()) == 1:
            retries = _retries(parsed, index, [line.replace(separator, b" ")])
            if any(retried.sound[0] for retried in retries):
                return name
    return None


def state_after_blank(parsed: Parsed, index: int) -> int | None:
    """For a line that ends too early, the parser's state if it went on with a blank."""
    lines = [parsed.raw(index) + b" "] if _can_retry(parsed, index) else []
    for retried in _retries(parsed, index, lines):
        is_same_kind = retried.kinds[0] == parsed.kinds[index]
        if is_same_kind and retried.verdicts[0] >= 0 and retried.stops[0] == retried.end[0]:
            return int(retried.verdicts[0])
    return None


def _can_retry(parsed: Parsed, index: int) -> bool:
    return bool(parsed.kinds[index] and parsed.length[index] <= _LONGEST_RETRIED_LINE)


def _retries(parsed: Parsed, index: int, lines: Sequence[bytes | bytearray]) -> Iterator[Parsed]:
    """Changed copies of a line, parsed with each start rule that has lines of its kind."""
    tables, kind = parsed.scan.tables, int(parsed.kinds[index])
    for rule, kinds in tables.kind_hints.items():
        if lines and kind in kinds:
            yield LoadedGrammar(tables, rule).parse_lines(b"\n".join(lines), rule)


def in_other_case(tables: Tables, state: int, word: bytes, after: bytes) -> bytes | None:
    """The word in capitals or in lower case, if only then can the parser's state take it."""
    if _token_length(tables, state, word + after) < len(word):
        for changed in (word.upper(), word.lower()):
            if _token_length(tables, state, changed + after) >= len(word):
                return changed
    return None


def _token_length(tables: Tables, state: int, text: bytes) -> int:
    lexer, longest = int(tables.arrays["lexers"][state]), 0
    for length, byte in enumerate(text, 1):
        if not (lexer := int(tables.arrays["moves"][lexer * 256 + byte])):
            break
        if tables.arrays["accepts"][lexer]:
            longest = length
    return longest
