"""The key=value pairs of the header, the track line and `a` lines."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Parsed,
    Spans,
    arrays,
    explain,
    quote,
    series,
)

from ..format import GRAMMAR, MAF, MafBatch

_KNOWN_KEYS = {
    "header": (b"scoring", b"program"),
    "track": (b"description", b"frames", b"mafDot", b"visibility", b"speciesOrder"),
    "a": (),
}
_TRACK_VALUES = {"mafDot": ("on", "off"), "visibility": ("dense", "pack", "full")}


def explain_pairs(lines: Parsed, index: int) -> Finding:
    line, last = lines.take(slice(index, index + 1)), lines.last_node(index)
    fault = GRAMMAR.parse(line.part(line.stops - 1, line.end), "pair_fault")
    if last and last.name == "KEY" and last.end == line.stops[0] and fault.sound[0]:
        found = quote(bytes(lines.source.data[last.start : last.end]))
        place = lines.source.place(int(line.line_index[0]), last.start, last.end)
        return Finding(place, f"expected key=value, found {found}")
    finding = explain(lines, index)
    if fault["BLANK_AT_EQUALS"].present[0]:
        return finding._replace(help="write key=value with no blank around the '='")
    return finding


def _lines(batch: MafBatch, kind: str) -> Parsed:
    """A `##maf` line further down is a comment, so it is left out."""
    lines = batch.lines(kind)
    return lines.take(lines.line == batch.context.header_line) if kind == "header" else lines


def _values_with(batch: MafBatch, kind: str, characters: bytes, message: str) -> Findings:
    values: Spans = _lines(batch, kind).all("VALUE", "TRACK_NAME")
    return values.report(values.find(characters) >= 0, message)


def _unlisted_keys(batch: MafBatch, kind: str) -> Findings:
    keys = _lines(batch, kind).all("KEY")
    return keys.report(
        arrays.first_in_group(keys.owner, ~keys.equals(*_KNOWN_KEYS[kind])),
        lambda i: f"the key {keys.quoted(i)} is not in the specification",
    )


@MAF.rule("MAF513", "unlisted-key", ERROR, default=False)
def unlisted_key(batch: MafBatch) -> Iterator[Found]:
    """The header, track and `a` lines have only the keys of the specification, and version is 1.

    Readers are meant to pass over other keys. Only a track line has quoted values with blanks.

    Bad:
        a score=8 E=1e-3
                  ^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a score=8 pass=1
        s ant.c1 0 4 + 90 ACGT
    """
    yield from other_version(batch)
    yield from blank_in_value(batch)
    for kind in _KNOWN_KEYS:
        yield _unlisted_keys(batch, kind)


@MAF.rule("MAF515", "other-version", ERROR, default=False, yields_to=("unlisted-key",))
def other_version(batch: MafBatch) -> Iterator[Found]:
    """The header's version is 1, the only one that has been specified.

    Bad file:
        ##maf version=2
                      ^
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    version = _lines(batch, "header")["VERSION"]
    yield version.report(
        version.present & ~version.equals(b"1"),
        lambda i: f"the version is {version.text(i)}, not 1",
    )


@MAF.rule("MAF516", "blank-in-value", ERROR, default=False, yields_to=("unlisted-key",))
def blank_in_value(batch: MafBatch) -> Iterator[Found]:
    """A value in the header or an `a` line holds no blank, even within quotes.

    White space separates the words of every line but the track line.

    Bad:
        a tree="(ant bee)"
               ^^^^^^^^^^^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a tree="(ant,bee)"
        s ant.c1 0 4 + 90 ACGT
    """
    for kind in ("header", "a"):
        yield _values_with(
            batch, kind, b" \t\v\f\r", "only a track line may have a value with blanks"
        )


@MAF.rule("MAF517", "equals-in-value", ERROR, default=False)
def equals_in_value(batch: MafBatch) -> Iterator[Found]:
    """A value holds no `=`, at which some readers split it again.

    Bad:
        a options=gap=2
                  ^^^^^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a gap=2
        s ant.c1 0 4 + 90 ACGT
    """
    for kind in _KNOWN_KEYS:
        yield _values_with(batch, kind, b"=", "this value holds an '='")


@MAF.rule("MAF518", "unlisted-track-value", ERROR, default=False)
def unlisted_track_value(batch: MafBatch) -> Iterator[Found]:
    """A track's `visibility` is dense, pack or full, and its `mafDot` is on or off.

    Bad file:
        track name=ants visibility=squish
                                   ^^^^^^
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT

    Good file:
        track name=ants visibility=pack
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT
    """
    keys, values = (batch.lines("track").all(name) for name in ("KEY", "VALUE"))
    for index in range(len(keys)):
        allowed = _TRACK_VALUES.get(keys.text(index))
        if allowed and values.text(index).strip("\"'") not in allowed:
            message = f"{keys.text(index)} must be {series(allowed)}, found {values.quoted(index)}"
            yield Finding(values.place(index), message)
