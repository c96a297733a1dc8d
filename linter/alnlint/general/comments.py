"""The comments that are addressed to alnlint."""

from collections.abc import Iterator

from alnlint.checking.reading import Reading
from alnlint.checking.rule import GENERAL, Stage
from alnlint.diagnostics import Severity
from alnlint.findings import Finding


@GENERAL.rule("ALN011", "invalid-suppression", Severity.WARNING, Stage.READING)
def invalid_suppression(reading: Reading) -> Iterator[Finding]:
    """An `# alnlint:` comment is well formed and names rules that exist.

    Otherwise it suppresses nothing.
    """
    yield from reading.faulty_suppressions
