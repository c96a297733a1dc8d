"""Takes out the findings that a baseline knows, once all of a file's findings are in.

A finding is known by its fingerprint: a hash of its line or subject, and how many lines it has.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from math import inf
from types import MappingProxyType
from typing import IO, Any

from alnlint.checking.collector import FindingCollector
from alnlint.checking.listener import Listener
from alnlint.checking.result import FileResult
from alnlint.findings import WHOLE_FILE, Finding, Place
from alnlint.framework import registry
from alnlint.framework.batch import Batch
from alnlint.framework.fingerprints import TIMES, hashes_of, hashes_of_batch
from alnlint.framework.format import Format
from alnlint.framework.settings import MOST_FINGERPRINTS, Entry, Settings
from alnlint.scanning.spans import Spans
from alnlint.wording import encode, plural

Fingerprinter = Callable[[Place], str]

_NO_LINE = "file"
_HASH_BYTES = 4
_MOST_BYTES_IN_MEMORY = 16 << 20


def _hashes_of_batch(batch: Batch[Any]) -> bytes:
    return hashes_of_batch(batch).tobytes()


def _hash_of_text(text: str) -> str:
    return hashes_of(Spans.from_texts([encode(text)])).tobytes().hex()


def fingerprint_of_excerpt(place: Place) -> str:
    """For the rules across files, which report when the text is gone."""
    return _hash_of_text(place.excerpt.text) if place.excerpt else _NO_LINE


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
            fingerprints = (
                sorted(_recorded(found, fingerprint) for found in first) if has_all else None
            )
            result.recorded[code] = fingerprints or count
        entry = result.recorded.get(code) or settings.own_entries.get(code, 0)
        if isinstance(entry, int):
            known = min(count, max(0, entry - used.get(code, 0)))
            new = [
                _with_caveat(found, f"{entry:,} of this rule") for found in first[: count - known]
            ]
        else:
            new = _unmatched(first, entry, fingerprint)
            known = len(first) - len(new)
        if known or new != first:
            findings.take_out(code, known, new)
        if known:
            result.known[code] = known


def _recorded(found: Finding, fingerprint: Fingerprinter) -> str:
    key = _hash_of_text(found.subject) if found.subject else fingerprint(found.place)
    return f"{key}{TIMES}{found.stands_for}" if found.stands_for and key != _NO_LINE else key


def _unmatched(first: list[Finding], entry: list[str], fingerprint: Fingerprinter) -> list[Finding]:
    """A fingerprint passes one finding, so a copy of a faulty line is new."""
    unused: defaultdict[str, list[float]] = defaultdict(list)  # the most lines that each passes
    for key, _, times in (each.partition(TIMES) for each in entry):
        unused[key].append(int(times) if times else inf)
    new = []
    for found in first:
        # Earlier baselines know a finding by its place even if it has a subject.
        limits = unused[_hash_of_text(found.subject)] if found.subject else []
        limits = limits or unused[fingerprint(found.place)]
        if enough := [limit for limit in limits if limit >= found.stands_for]:
            limits.remove(min(enough))
        else:
            new.append(_with_caveat(found, plural(int(max(limits)), "line")) if limits else found)
    return new


def _with_caveat(finding: Finding, counted: str) -> Finding:
    caveat = f"the baseline only counts {counted}, so the new fault may be elsewhere"
    return finding._replace(message=f"{finding.message}; {caveat}")
