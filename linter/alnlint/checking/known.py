"""Takes out the findings that a baseline knows, once all of a file's findings are in.

A finding is known by a hash of its line, which is its fingerprint. Stored baselines depend on
every bit of it.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import IO, Any

import numpy as np

from alnlint.checking.collector import FindingCollector
from alnlint.checking.listener import Listener
from alnlint.checking.result import FileResult
from alnlint.findings import WHOLE_FILE, Finding, Place
from alnlint.framework import registry
from alnlint.framework.batch import Batch
from alnlint.framework.format import Format
from alnlint.framework.settings import MOST_FINGERPRINTS, Entry, Settings
from alnlint.scanning.spans import Spans
from alnlint.wording import encode

Fingerprinter = Callable[[Place], str]

_NO_LINE = "file"
_BASE = 0x9E3779B97F4A7C15
_HASH_BYTES = 4
_MOST_BYTES_IN_MEMORY = 16 << 20


def _hashes(lines: Spans) -> bytes:
    """The top 32 bits of byte[0] * BASE + byte[1] * BASE**2 and so on, modulo 2**64."""
    sums = lines.polynomial_hashes(_BASE) * np.uint64(_BASE)
    return (sums >> np.uint64(32)).astype(">u4").tobytes()


def _hashes_of_batch(batch: Batch[Any]) -> bytes:
    text = batch.text
    return _hashes(Spans(text, text.line_indexes, text.starts, text.ends))


def fingerprint_of_excerpt(place: Place) -> str:
    """For the rules across files, which report when the text is gone."""
    if not place.excerpt:
        return _NO_LINE
    return _hashes(Spans.from_texts([encode(place.excerpt.text)])).hex()


class LineHashes(Listener):
    """Keeps every line's hash, since a rule may blame a line of a stream that is long gone."""

    _store: IO[bytes] | None = None

    def begin_text(self, format: Format[Any], context: Any, findings: FindingCollector) -> None:
        from tempfile import SpooledTemporaryFile

        self._store = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115

    def measure(self) -> Callable[[Batch[Any]], bytes]:
        return _hashes_of_batch

    def note_measured(self, value: bytes) -> None:
        if self._store:
            self._store.write(value)

    def fingerprint(self, place: Place) -> str:
        if not self._store or place == WHOLE_FILE or place.byte_offset is not None:
            return _NO_LINE
        self._store.seek((place.line - 1) * _HASH_BYTES)
        return self._store.read(_HASH_BYTES).hex() or _NO_LINE

    def close(self) -> None:
        if self._store:
            self._store.close()


def needs_fingerprints(settings: Settings) -> bool:
    entries = settings.own_entries.values()
    return settings.records_baseline or any(isinstance(entry, list) for entry in entries)


def size_of(entry: Entry) -> int:
    return entry if isinstance(entry, int) else len(entry)


def take_out_known(
    findings: FindingCollector,
    settings: Settings,
    fingerprint: Fingerprinter,
    result: FileResult,
    used: Mapping[str, int] = MappingProxyType({}),
) -> None:
    """Counts them in `result.known`. `used` is that of an earlier result for the same file."""
    codes = findings.counts if settings.records_baseline else settings.own_entries
    for code in sorted(findings.counts.keys() & codes):
        rule = registry.find_rule(code)
        if rule.always or rule.never_known:
            continue
        count, first = findings.without_truncations(code)
        if settings.records_baseline and count:
            has_all = len(first) == count <= MOST_FINGERPRINTS
            fingerprints = sorted(fingerprint(found.place) for found in first) if has_all else None
            result.recorded[code] = fingerprints or count
        entry = result.recorded.get(code) or settings.own_entries.get(code, 0)
        if isinstance(entry, int):
            known = min(count, max(0, entry - used.get(code, 0)))
            new = [_with_caveat(found, entry) for found in first[: count - known]]
        else:
            new = _unmatched(first, entry, fingerprint)
            known = len(first) - len(new)
        if known:
            findings.take_out(code, known, new)
            result.known[code] = known


def _unmatched(first: list[Finding], entry: list[str], fingerprint: Fingerprinter) -> list[Finding]:
    """A fingerprint stands for one finding, so a copy of a faulty line is new."""
    unused, new = Counter(entry), []
    for found in first:
        unused[key := fingerprint(found.place)] -= 1
        if unused[key] < 0:
            new.append(found)
    return new


def _with_caveat(finding: Finding, count: int) -> Finding:
    caveat = f"the baseline only counts {count:,} of this rule, so the new fault may be elsewhere"
    return finding._replace(message=f"{finding.message}; {caveat}")
