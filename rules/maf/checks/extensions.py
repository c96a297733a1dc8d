"""Lines and keys that are legal, and that not every reader knows."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Finding,
    Findings,
    Found,
    Parsed,
    Spans,
    Stage,
    StoredFile,
    arrays,
)

from ..format import MAF, MafBatch

_KNOWN_KEYS = {
    "header": (b"scoring", b"program"),
    "track": (b"description", b"frames", b"mafDot", b"visibility", b"speciesOrder"),
    "a": (),
}


def _any(lines: Parsed) -> Findings:
    return lines.each(
        None, lambda i: Finding(lines.place(i), f"the file has this {lines.kind(i)} line")
    )


@MAF.rule("MAF510", "track-line", ERROR, default=False)
def track_line(batch: MafBatch) -> Iterator[Found]:
    """There is no track line, which only the genome browser's custom tracks need.

    Bad file:
        track name=ants
        ^^^^^^^^^^^^^^^
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    yield _any(batch.lines("track"))


@MAF.rule("MAF511", "extension-line", ERROR, default=False)
def extension_line(batch: MafBatch) -> Iterator[Found]:
    """There are no `r` lines, nor LAST's `p` and `c` lines.

    UCSC's description of the format has none of them.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        p 5555
        ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    yield _any(batch.lines("r", "p", "c"))


@MAF.rule("MAF512", "misplaced-header", ERROR, default=False)
def misplaced_header(batch: MafBatch) -> Iterator[Found]:
    """The header is on line 1, or on line 2 after a track line.

    Bad file:
        # made on Monday
        ##maf version=1
        ^^^^^^^^^^^^^^^
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        # made on Monday
        a
        s ant.c1 0 4 + 90 ACGT
    """
    lines = batch.lines("header", "track")
    is_header, line = lines.is_a("header"), lines.line
    first = 2 if batch.text.first_line == 1 and batch.all.is_a("track")[:1].any() else 1
    yield lines.each(
        (is_header & (line == batch.context.header_line) & (line > first))
        | (~is_header & (line > 1)),
        lambda i: Finding(
            lines.place(i), f"the {lines.kind(i)} line is not at the top of the file"
        ),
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
    for kind, known in _KNOWN_KEYS.items():
        lines = batch.lines(kind)
        if kind == "header":  # later ones are comments
            lines = lines.take(lines.line == batch.context.header_line)
            version = lines["VERSION"]
            for index in (version.present & ~version.equals(b"1")).nonzero()[0].tolist():
                yield Finding(version.place(index), f"the version is {version.text(index)}, not 1")
        if kind != "track":
            yield _with_blanks(lines.all("VALUE"))
        yield _unlisted(lines, known)


def _with_blanks(values: Spans) -> Findings:
    return values.each(
        values.find(b" \t") >= 0,
        lambda i: Finding(values.place(i), "only a track line may have a value with blanks"),
    )


def _unlisted(lines: Parsed, known: tuple[bytes, ...]) -> Findings:
    keys = lines.all("KEY")
    return keys.each(
        arrays.first_in_group(keys.owner, ~keys.equals(*known)),
        lambda i: Finding(keys.place(i), f"the key {keys.quoted(i)} is not in the specification"),
    )


@MAF.rule("MAF514", "byte-order-mark", ERROR, Stage.STORED, default=False)
def byte_order_mark(stored: StoredFile) -> Iterator[Found]:
    """The file is not in UTF-16, and has no byte-order mark before its first line.

    `unportable-form` warns of this too, and has the fix.
    """
    if stored.saved.mark or stored.saved.wide_encoding:
        yield Finding(WHOLE_FILE, "the file does not start with plain ASCII")
