"""Reads the species of the tree that --tree names: a Newick file, or a PHAST model."""

import os
import re
from bisect import bisect_right
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from alnlint.errors import ConfigError, describe_os_error
from alnlint.reading.reader import Reader
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar
from alnlint.wording import decode, escape

NEWICK_GRAMMAR = Grammar("newick", ["newick"])
_MODEL_START, _MODEL_TREE = b"ALPHABET:", b"TREE:"
_LONGEST_LINE = 1 << 30
# The grammar is that of a tree on one line of an alignment. A tree file may also have a comment or
# blanks between any two tokens, so those are taken out first. Quoted labels are kept as they are.
_COMMENT = re.compile(rb"(?P<kept>'[^'\n]*')|\[[^\[\]]*\]")
_BLANKS = re.compile(rb"(?P<kept>'[^'\n]*')|(?<=[):])[ \t]+|(?<![ \t])[ \t]+(?=:)")


class SpeciesTree(NamedTuple):
    path: str
    leaves: frozenset[str]
    labels: frozenset[str]  # of the inner nodes too, since Cactus writes rows for ancestors
    order: tuple[str, ...]  # the labels as they stand in the file

    @property
    def name(self) -> str:
        return escape(os.path.basename(self.path))


def open_tree(path: str) -> SpeciesTree:
    try:
        return _open(path, os.stat(path).st_mtime_ns)  # an editor's server outlives a file
    except OSError as error:
        reason = describe_os_error(error)
    except ValueError as error:
        reason = str(error)
    raise ConfigError(f"tree {escape(path)}: {escape(reason)}")


@cache
def _open(path: str, _version: int) -> SpeciesTree:
    lines = _tree_lines(path)
    text = b"".join(lines.values())
    # PHAST and others read a tree that lacks its final semicolon.
    tree = NEWICK_GRAMMAR.parse_lines(text if text.endswith(b";") else text + b";", "newick")
    if not tree.sound[0]:
        starts = list(accumulate(map(len, lines.values()), initial=0))[:-1]
        line = list(lines)[bisect_right(starts, int(tree.stops[0])) - 1]
        fault = explain(tree, 0, words=False).message
        if not text.endswith(b";") and tree.stops[0] >= len(text):
            fault = "the file ends before the tree does"
        raise ValueError(f"not a Newick tree or a PHAST model: line {line}: {fault}")
    if not len(tree.all("inner")):
        raise ValueError("not a Newick tree or a PHAST model: it has no parentheses")
    names = tree.all("NAME")
    labels = [_unquoted(name) for name in names.raws()]
    is_leaf = (tree.all("leaf").holding(names) >= 0).tolist()
    leaves = [label for label, is_one in zip(labels, is_leaf, strict=True) if is_one]
    return SpeciesTree(path, frozenset(leaves), frozenset(labels), tuple(labels))


def _tree_lines(path: str) -> dict[int, bytes]:
    """The parts of the tree, by line number. Newick may be spread over many lines."""
    with open(path, "rb") as stream:
        reader = Reader(stream)
        text = b"".join(reader.text(_LONGEST_LINE)[1])
    if reader.damage:
        raise ValueError(reader.damage.message)
    lines = {number: line.strip() for number, line in enumerate(text.split(b"\n"), 1)}
    if any(line.startswith((_MODEL_START, _MODEL_TREE)) for line in lines.values()):
        lines = {
            number: line.removeprefix(_MODEL_TREE).strip()
            for number, line in lines.items()
            if line.startswith(_MODEL_TREE)
        }
    if text.lstrip()[:6].upper() == b"#NEXUS":
        raise ValueError("it is a NEXUS file: save the tree as Newick")
    lines = {number: line for number, line in lines.items() if line[:1] != b"#"}
    parts = _without(_BLANKS, _without(_COMMENT, b"\n".join(lines.values()))).split(b"\n")
    lines = {
        number: part.strip() for number, part in zip(lines, parts, strict=False) if part.strip()
    }
    if not lines:
        raise ValueError("it holds no tree")
    return lines


def _without(pattern: re.Pattern[bytes], text: bytes) -> bytes:
    """Line ends stay, so that the lines keep their numbers."""
    return pattern.sub(lambda match: match["kept"] or b"\n" * match[0].count(b"\n"), text)


def _unquoted(label: bytes) -> str:
    """In Newick, a blank within quotes and an underscore are the same character."""
    if label.startswith(b"'"):
        label = label[1:-1].replace(b"''", b"'").replace(b" ", b"_")
    elif len(label) > 2 and label.startswith(b'"') and label.endswith(b'"'):
        label = label[1:-1]  # not Newick, but some programs quote that way
    return decode(label)
