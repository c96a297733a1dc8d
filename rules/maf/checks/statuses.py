"""Statuses of `i` and `e` lines that are readable but not as specified."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Findings, Found, Parsed, Spans

from ..format import MAF, MafBatch


def _sides(i_lines: Parsed) -> list[list[Spans]]:
    """The status and the count, of the left side and of the right."""
    fields = i_lines.fields("LEFT_STATUS", "LEFT_COUNT", "RIGHT_STATUS", "RIGHT_COUNT")
    return [fields[:2], fields[2:]]


def _among(statuses: Spans, characters: bytes, remark: str) -> Findings:
    return statuses.report(
        statuses.first_byte_in(characters), lambda i: f"status {statuses.quoted(i)} {remark}"
    )


@MAF.rule("MAF320", "old-i-status", WARNING)
def old_i_status(batch: MafBatch) -> Iterator[Found]:
    """An `i` line's statuses are C, I, N, n, M or T.

    V, D, c, S and s come from old versions of UCSC's tools, and other readers do not know them.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 V 0 C 0
                 ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
    """
    if len(lines := batch.lines("i")):
        for statuses, _ in _sides(lines):
            yield _among(statuses, b"VDcSs", "is no longer in the specification")


@MAF.rule("MAF321", "unlisted-e-status", WARNING, default=False)
def unlisted_e_status(batch: MafBatch) -> Iterator[Found]:
    """An `e` line's status is C, I, M or n.

    UCSC's mafAddIRows also writes T, and can write s. The specification has neither.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 9 + 50 T
                          ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 9 + 50 I
    """
    if len(lines := batch.lines("e")):
        yield _among(lines["STATUS"], b"Ts", "is not specified for e lines")


@MAF.rule("MAF322", "empty-insertion", WARNING)
def empty_insertion(batch: MafBatch) -> Iterator[Found]:
    """Status I, which says that bases lie between two blocks, has a count above 0.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 I 0
                       ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
    """
    if len(lines := batch.lines("i")):
        for status, count in _sides(lines):
            inserted = count.take(status.first_byte_in(b"I"))
            is_empty = inserted.ints == 0
            yield inserted.report(is_empty, "status I has a count of 0", "C means no bases between")
