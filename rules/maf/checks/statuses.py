"""Statuses of `i` and `e` lines that are readable but not as specified."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Findings, Found, Spans

from ..format import MAF, MafBatch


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
        for statuses in lines.fields("LEFT_STATUS", "RIGHT_STATUS"):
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
        for side in ("LEFT", "RIGHT"):
            status, count = lines.fields(f"{side}_STATUS", f"{side}_COUNT")
            is_empty = status.first_byte_in(b"I") & (count.ints == 0)
            yield count.report(is_empty, "status I has a count of 0", "C means no bases between")
