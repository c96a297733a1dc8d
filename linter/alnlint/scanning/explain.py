"""Says why the grammar rejects a line, in the words of the grammar's `//:` comments."""

import re
from functools import cache
from itertools import islice

from alnlint.findings import Finding, Place
from alnlint.scanning.lookalikes import find_lookalike
from alnlint.scanning.near_misses import (
    in_other_case,
    name_with_blanks,
    other_separator,
    state_after_blank,
)
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.scanner import TOO_DEEP
from alnlint.scanning.tables import END, SEPARATOR
from alnlint.wording import quote, series

MOST_DIGITS = 18
_LONGEST_WORD = 32  # in a longer field, the character is shown and not the field
_MOST_FIELDS = 100
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0a-\x1f\x7f]")


def explain(parsed: Parsed, index: int, *, words: bool = True) -> Finding:
    """Why one span is broken. Without `words`, its tokens are not set apart by separators."""
    return _Rejection(parsed, index, words).finding()


@cache
def _compiled(pattern: str) -> re.Pattern[bytes]:
    return re.compile(pattern.encode("latin-1"))


class _Rejection:
    def __init__(self, parsed: Parsed, index: int, words: bool) -> None:
        self.parsed, self.index = parsed, index
        self.tables = parsed.scan.tables
        self.data = parsed.source.data
        self.start, self.end = int(parsed.start[index]), int(parsed.end[index])
        self.stop = int(parsed.stops[index])
        self.state = int(parsed.verdicts[index])
        separator = self.tables.separator
        self.separator = _compiled(separator) if separator and words else None

    def finding(self) -> Finding:
        if self.state == TOO_DEEP:
            return Finding(self._character(), "nesting goes past the limit of 10,000 levels")
        if self._is_at_control_character():
            character = self._quote(self.stop, self.stop + 1)
            return Finding(self._character(), f"a field holds the control character {character}")
        lookalike = find_lookalike(
            self.parsed, self.index, self.start, min(self.end, self.stop + _LONGEST_WORD)
        )
        return (
            lookalike
            or self._other_separator()
            or self._blank_in_name()
            or self._field_count()
            or self._fault_within_field()
            or self._blank_before_field()
            or self._unexpected()._replace(help=self._case_advice())
        )

    def _other_separator(self) -> Finding | None:
        name = other_separator(self.parsed, self.index) if self.separator else None
        if not name:
            return None
        message = f"the fields are separated by {name}"
        return Finding(self._place(self.start, self.end), message, "separate them with blanks")

    def _next_field(self) -> str:
        """What a line lacks that ends where a separator is due."""
        state = state_after_blank(self.parsed, self.index) if self.separator else None
        names = [] if state is None else self._expected_in(state)
        labels = sorted({self._label(name) for name in names if name in self.tables.wording})
        return series(labels) if labels else "another field"

    def _blank_in_name(self) -> Finding | None:
        name = name_with_blanks(self.parsed, self.index, self.separator) if self.separator else None
        if not name:
            return None
        return Finding(
            self._place(name.start, name.end),
            f"{self._label(name.name)} seems to hold a blank: {self._quote(name.start, name.end)}",
            "blanks separate fields, so write the name as one word, as with '_'",
        )

    def _blank_before_field(self) -> Finding | None:
        gap = self.separator.match(self.data, self.stop, self.end) if self.separator else None
        labels = {self._label(name) for name in self._expected() if self._expectation(name)}
        if not gap or gap.end() == self.end or len(labels) != 1:
            return None
        found = "a blank" if gap.re.fullmatch(b" ") else "an empty field"
        return Finding(self._place(*gap.span()), f"expected {labels.pop()}, found {found}")

    def _case_advice(self) -> str | None:
        end = min(self._word_end(), self.stop + _LONGEST_WORD)
        word = bytes(self.data[self.stop : end])
        after = bytes(self.data[end : min(self.end, end + _LONGEST_WORD)])
        if meant := in_other_case(self.tables, self.state, word, after):
            return f"write it in {'capitals' if meant.isupper() else 'lower case'}: {quote(meant)}"
        return None

    def _is_at_control_character(self) -> bool:
        """Whether one follows text that is sound. Within a word, the word is shown instead."""
        is_control = _CONTROL_CHARACTER.match(self.data, self.stop, self.end)
        return bool(is_control) and not self.separator and END in self._expected()

    def _field_count(self) -> Finding | None:
        layouts = self.tables.layouts.get(self.parsed.kind(self.index) or "")
        if not layouts or not self.separator:
            return None
        gaps = list(islice(self.separator.finditer(self.data, self.start, self.end), _MOST_FIELDS))
        inner = [gap for gap in gaps if gap.start() > self.start and gap.end() < self.end]
        found, allowed = len(inner) + 1, [len(layout) for layout in layouts]
        if found in allowed:
            return None
        nearest = min(layouts, key=lambda layout: (abs(len(layout) - found), -len(layout)))
        fields = " ".join(self._label(name).strip("'").replace(" ", "_") for name in nearest)
        count = f"over {found - 2}" if len(gaps) == _MOST_FIELDS else found
        return Finding(
            self._place(*self._word()),
            f"expected {series(map(str, allowed))} fields, found {count}",
            f"the fields are: {fields}",
        )

    def _fault_within_field(self) -> Finding | None:
        """A field that began well and then went wrong, such as 12x."""
        last = self.parsed.last_node(self.index)
        if not last or last.end != self.stop or self.stop == self.end:
            return None
        too_long = self.data[self.stop - MOST_DIGITS : self.stop + 1].isdigit()
        if too_long and self.stop - last.start >= MOST_DIGITS:
            digits = _compiled("[0-9]+").match(self.data, self.stop, self.end)
            message = f"{self._label(last.name)} is too large: the limit is {MOST_DIGITS} digits"
            return Finding(self._place(last.start, digits.end() if digits else self.stop), message)
        if not self.separator or self.separator.match(self.data, self.stop, self.end):
            return None
        if {SEPARATOR, END}.isdisjoint(self._expected()) or not self._expectation(last.name):
            return None
        return self._wrong_value(last.name, last.start, self._word_end())

    def _unexpected(self) -> Finding:
        expected = self._expected()
        names = [name for name in expected if name in self.tables.wording]
        labels = sorted({self._label(name) for name in names})
        start, end = self._word()
        if self.stop == self.end:
            wanted = series(labels) if labels else self._next_field()
            return Finding(self._place(start, end), f"expected {wanted}, found nothing more")
        described = [name for name in names if self._expectation(name)]
        if len(labels) == 1 and described:
            return self._wrong_value(described[0], start, end)
        found = self._quote(start, end)
        # Where the text could end, the parser's table also lists tokens that are valid only
        # inside an enclosing rule, so naming them would mislead.
        if not labels or (END in expected and not self.separator):
            is_surplus = self.separator and END in expected and SEPARATOR not in expected
            where = " after the last field" if is_surplus else ""
            return Finding(self._place(start, end), f"unexpected {found}{where}")
        if len(labels) == 2:
            labels = sorted({self._described(name) for name in names})
        return Finding(self._place(start, end), f"expected {series(labels)}, found {found}")

    def _described(self, name: str) -> str:
        expectation = self._expectation(name)
        return self._label(name) + (f" ({expectation})" if expectation else "")

    def _wrong_value(self, name: str, start: int, end: int) -> Finding:
        if end - start > _LONGEST_WORD:
            start, end = self.stop, self.parsed.source.character_end(self.stop)
        message = f"{self._label(name)} must be {self._expectation(name)}"
        return Finding(self._place(start, end), f"{message}, found {self._quote(start, end)}")

    def _expected(self) -> list[str]:
        return self._expected_in(self.state)

    def _expected_in(self, state: int) -> list[str]:
        symbols = self.tables.symbols
        row = self.tables.arrays["actions"][state * len(symbols) :][: len(symbols)]
        return [symbols[symbol] for symbol in row.nonzero()[0]]

    def _label(self, name: str) -> str:
        return self.tables.wording.get(name, (name.strip("_").lower(), ""))[0]

    def _expectation(self, name: str) -> str:
        return self.tables.wording.get(name, ("", ""))[1]

    def _word(self) -> tuple[int, int]:
        """The text at the fault; at the end of the line, nothing."""
        last = self.parsed.last_node(self.index)
        start, end = self.stop, self._word_end()
        if self.separator and last and last.end == start and last.name.isupper():
            inside = start < self.end and not self.separator.match(self.data, start, self.end)
            if inside and start - last.start < _LONGEST_WORD:
                start = last.start
        return start, end

    def _word_end(self) -> int:
        if self.stop == self.end:
            return self.end
        one_character = self.parsed.source.character_end(self.stop)
        if not self.separator:
            word = _compiled("[A-Za-z0-9_-]+").match(self.data, self.stop, self.end)
            return word.end() if word else one_character
        gap = self.separator.search(self.data, self.stop, self.end)
        return max(gap.start() if gap else self.end, one_character)

    def _character(self) -> Place:
        return self._place(self.stop, min(self.end, self.stop + 1))

    def _quote(self, start: int, end: int) -> str:
        return quote(bytes(self.data[start : min(end, start + 8 * _LONGEST_WORD)]))

    def _place(self, start: int, end: int) -> Place:
        return self.parsed.source.place(int(self.parsed.line_index[self.index]), start, end)
