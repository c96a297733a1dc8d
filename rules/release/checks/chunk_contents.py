"""Each chunk of an alignment against its name, and against the other chunks of its set."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.framework import ERROR, WHOLE_FILE, Batch, Finding, Found, Note, arrays, plural, quote
from alnlint.framework.folder import FindingIn
from alnlint.framework.gathering import GroupComparison, WholeFileRule

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import Named, chunk_of, extension_of, method_in, read_name, set_of
from ..model.notes import Notes, notes
from ..model.sequences import is_emf, is_genome_alignment, sequences
from . import MISNAMED, NO_BLOCKS

_CLADE = re.compile("amniot|bird|fish|mammal|murinae|primate|sauropsid")


class _Content(NamedTuple):
    """Of a batch, or of a whole chunk."""

    notes: Notes
    blocks: int
    digest: int  # of the names and coordinates of its sequences


class _ReadsChunk(WholeFileRule[_Content | None]):
    """Hands over the content of each file that is a chunk, by its name and by its comments."""

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> _Content | None:
        named = read_name(batch.source.path)
        if not (named and is_genome_alignment(batch)):
            return None
        if notes(batch).other_region_than(named) or _against_name(named, notes(batch)):
            return None
        table, blocks = sequences(batch), (EMF if is_emf(batch) else MAF).count_blocks(batch)
        digest = arrays.combine(table.name.hashes, table.start, table.size).sum()
        return _Content(notes(batch), blocks, int(digest))

    def facts(self) -> _Content | None:
        parts = [part for part in self.summaries if part]
        if not parts or len(parts) < len(self.summaries):
            return None
        said, blocks, digests = zip(*parts, strict=True)
        return _Content(said[0], sum(blocks), sum(digests) % (1 << 64))


def _names_other_set(comment: str, set_name: str) -> bool:
    """The comment may have other words for the species, so only well-known clades are compared."""
    clades = [set(_CLADE.findall(text.lower())) for text in (comment, set_name)]
    if all(clades) and clades[0].isdisjoint(clades[1]):
        return True
    counts = {match[0] for text in (comment, set_name) if (match := re.match(r"[0-9]+", text))}
    return len(counts) > 1 or len({method_in(comment), method_in(set_name)} - {None}) > 1


def _against_name(named: Named, said: Notes) -> Finding | None:
    if named.set_name and said.set_name and _names_other_set(said.set_name.text, named.set_name):
        message = (
            f"the file is named for {quote(named.set_name)}, but its `# Alignments` comment has"
            f" {quote(said.set_name.text)}"
        )
        return Finding(said.set_name.place, message)
    if said.chunk and int(said.chunk.text) != named.chunk:
        name = "has no chunk number" if named.chunk is None else f"is named as chunk {named.chunk}"
        message = f"the file {name}, but its comment is `# File {said.chunk.text}`"
        return Finding(said.chunk.place, message, "it was copied or renamed")
    return None


def _of_other_sets(files: dict[str, _Content]) -> Iterator[FindingIn]:
    """The files whose comments differ from those of most files in the set."""
    for field, noun in (("set_name", "`# Alignments` comment"), ("assembly", "reference assembly")):
        said = {path: own for path, file in files.items() if (own := getattr(file.notes, field))}
        counts = Counter(own.text for own in said.values())
        if len(counts) > 1:
            ((usual, count),) = counts.most_common(1)
            model = next(path for path, own in said.items() if own.text == usual)
            note = Note(said[model].place, "as in this file", model)
            for path, (text, place) in said.items():
                message = f"the {noun} is {quote(text)}, but {quote(usual)} in"
                message += f" {plural(count, 'other file')} of the set"
                if text != usual:
                    yield FindingIn(path, Finding(place, message, related=(note,)))


def _copies(files: dict[str, _Content]) -> Iterator[FindingIn]:
    """Chunks of two regions can be alike, since a block is written for each region it is on."""
    firsts: dict[tuple[str, str, int], tuple[int, str]] = {}
    for chunk, path in sorted((chunk, path) for path in files if (chunk := chunk_of(path))):
        file, named = files[path], read_name(path)
        if file.blocks and (file.notes.chunk or (named and named.is_pairwise)):
            key = (chunk.series, extension_of(path), file.digest)
            number, first = firsts.setdefault(key, (chunk.number, path))
            if number != chunk.number:
                note = Note(WHOLE_FILE, f"chunk {number}", first)
                message = f"this chunk has the same blocks as chunk {number}"
                yield FindingIn(path, Finding(WHOLE_FILE, message, related=(note,)))


class _FindStrays(GroupComparison[_Content]):
    group_of = staticmethod(set_of)

    def judge(self, files: dict[str, _Content]) -> Iterator[FindingIn]:
        strays = [*_of_other_sets(files), *_copies(files)]
        yield from {stray.path: stray for stray in reversed(strays)}.values()


@RELEASE.rule("REL108", "misnamed-chunk", ERROR, default=False, also=(EMF, MAF))
class MisnamedChunk(_ReadsChunk):
    """A chunk is the one that its name says: not a copy, renumbered, or of another set.

    Its `# File` and `# Alignments` comments, which a converted MAF repeats, agree with its name.
    It has the same `# Alignments` comment and reference assembly as the rest of its set, and other
    blocks than the other chunks of its region. `--profile release` turns this on.
    """

    comparison = _FindStrays

    @classmethod
    def check_batch(cls, batch: Batch[Any]) -> Iterator[Found]:
        if not (named := read_name(batch.source.path)) or not named.region:
            return
        # A chunk of another region has an error for that.
        if notes(batch).other_region_than(named) and "REL102" in batch.settings.rules:
            return
        if finding := _against_name(named, notes(batch)):
            yield finding


def _uneven(files: dict[str, _Content]) -> Iterator[FindingIn]:
    chunks = sorted(
        (c, path) for path in files if files[path].notes.chunk and (c := chunk_of(path))
    )
    last = {(chunk.series, extension_of(path)): path for chunk, path in chunks}
    blocks = {path: files[path].blocks for _, path in chunks}
    full = blocks.keys() - last.values()
    if not full:
        return
    # A last chunk shows the size only if it has more blocks than all those that should be full.
    most = max(blocks[path] for path in full)
    counts = Counter(count for path, count in blocks.items() if path in full or count > most)
    size = max(counts, key=lambda count: (counts[count], count))
    model = next(path for path, count in blocks.items() if count == size)
    note = Note(WHOLE_FILE, f"a chunk of {plural(size, 'block')}", model)
    for chunk, path in chunks:
        if blocks[path] > size or (blocks[path] < size and path in full):
            message = f"this chunk has {plural(blocks[path], 'block')}, but others have {size}"
            help = "only a region's last chunk has fewer than the rest; blocks were lost or added"
            twins = [other for same, other in chunks if same == chunk]
            involved = (*twins, model, last[chunk.series, extension_of(path)])
            yield FindingIn(path, Finding(WHOLE_FILE, message, help, (note,)), involved)


class _CompareCounts(GroupComparison[_Content]):
    group_of = staticmethod(set_of)
    judge = staticmethod(_uneven)


@RELEASE.rule(
    "REL114",
    "uneven-chunk",
    ERROR,
    default=False,
    also=(EMF, MAF),
    yields_to=(*MISNAMED, *NO_BLOCKS, "twin-mismatch"),
)
class UnevenChunk(_ReadsChunk):
    """The chunks of a set have one number of blocks, and only a region's last may have fewer.

    This finds a chunk that was cut between two blocks, even if its twin and its checksum were made
    afterwards. It holds for files with the `# File` comment of Ensembl's writer.
    `--profile release` turns this on.
    """

    comparison = _CompareCounts


@RELEASE.rule("REL115", "restarted-chunk", ERROR, default=False, also=(MAF,))
def restarted_chunk(batch: Batch[Any]) -> Iterator[Found]:
    """A MAF chunk has one `##maf` header.

    MAF files may be joined, but in a chunk a second header comes of a job that was started again
    on its old output. `--profile release` turns this on.
    """
    if read_name(batch.source.path):
        lines = batch.all.take(batch.all.first_byte_in(b"#"))
        is_second = lines.has_prefix(MAF.first_word) & (lines.line > 1)
        # The first run may have ended within a comment.
        for index in np.flatnonzero(lines.count(b"#") > 2).tolist():
            is_second[index] |= MAF.first_word in lines.raw(index)[1:]
        yield lines.report(is_second, "another file starts here", "write this chunk anew")
