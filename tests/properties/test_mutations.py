"""One broken line gives an error at that place, and at most three in all."""

import random
import re

import pytest

from helpers import SAMPLES, errors

# Words that may be anything, or whose loss leaves a valid line.
FREE = re.compile(
    rb"^#(?!#| gnomap).*|^##DATE .*|^SCORE .*|^##RELEASE .*|^SEQ ant (north colony|S2) WGS"
)
OPTIONAL = re.compile(rb"score=|scoring=|\(chr_length|[A-Z]:|ACGTTGCA-G|\w\w:[AifZ]:")
NUMBER = rb"(?:^|(?<=[ \t=])|(?<=:i:))-?\d+(?=[ \t)]|$)"
POSITION = rb"\d+(?=\.\.)|(?<=\.\.)\d+"
STRUCTURE = re.compile(rb"(a( .*)?|SCORE .*|DATA|//)?")


def assert_located(format, lines, number, reach=0):
    found = errors(b"\n".join(lines), format)
    assert 1 <= len(found) <= 3, (lines[number - 1], found)
    places = [at.line for diagnostic in found for at in (diagnostic, *diagnostic.related)]
    assert min(abs(line - number) for line in places) <= reach, (lines[number - 1], found)


def sample(name):
    format, data = SAMPLES[name]
    return format, data.split(b"\n")


def replaced(lines, index, match, new):
    line = lines[index][: match.start()] + new + lines[index][match.end() :]
    return [*lines[:index], line, *lines[index + 1 :]]


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_sound(name):
    assert errors(SAMPLES[name][1], SAMPLES[name][0]) == []


def matches_in(lines, pattern):
    """Those outside free text, each with the index of its line. A test with none could not fail."""
    found = [
        (index, match)
        for index, line in enumerate(lines)
        if not FREE.match(line)
        for match in re.finditer(pattern, line)
    ]
    assert found
    return found


@pytest.mark.parametrize("name", SAMPLES)
def test_a_number_that_is_spoilt(name):
    format, lines = sample(name)
    chance = random.Random(name)
    for index, match in matches_in(lines, POSITION if format == "gnomap" else NUMBER):
        is_region = re.fullmatch(rb"SEQ \S+ (\S+ )?", lines[index][: match.start()])
        if not is_region:
            junk = chance.choice([b"x", b"1x", b"?", b"1!2", b"9" * 30 + b"x"])
            assert_located(format, replaced(lines, index, match, junk), index + 1)


@pytest.mark.parametrize(
    "name",
    [name for name in SAMPLES if name.endswith((".chain", ".paf"))]
    + ["insects.maf", "epo.emf", "strains.emf", "contigs.lyt"],
)
def test_a_field_that_is_dropped(name):
    format, lines = sample(name)
    for index, match in matches_in(lines, rb"\S+[ \t]*"):
        is_whole_line = match[0] == lines[index]
        is_chain_id = lines[index].startswith(b"chain") and match.end() == len(lines[index])
        if not (is_whole_line or is_chain_id or OPTIONAL.match(match[0])):
            assert_located(format, replaced(lines, index, match, b""), index + 1)


@pytest.mark.parametrize(
    "name", [name for name, (format, _) in SAMPLES.items() if format in ("maf", "emf")]
)
def test_a_structural_line_that_is_deleted(name):
    format, lines = sample(name)
    for index, line in enumerate(lines[:-2]):
        ends_block = format == "maf" and re.match(rb"[sieq] ", lines[index - 1])
        is_protein_row = line == b"DATA" and b"DATA" in lines[index - 2 : index]
        if STRUCTURE.fullmatch(line) and (line or ends_block) and not is_protein_row:
            assert_located(format, lines[:index] + lines[index + 1 :], index + 1, reach=1)


@pytest.mark.parametrize("name", SAMPLES)
def test_any_change_to_one_line_gives_at_most_three_errors(name):
    format, lines = sample(name)
    chance = random.Random(name)
    for index, line in enumerate(lines):
        variants = [lines[:index] + lines[index + 1 :], lines[: index + 1] + lines[index:]]
        for match in re.finditer(rb"\S+", line):
            word = match[0]
            news = [
                b"",
                word[:-1],
                word[1:],
                word + word[-1:],
                chance.choice([b"0", b"7", b"x", b"99999"]),
            ]
            variants += [replaced(lines, index, match, new) for new in news]
        # The changes to a short word often come to the same.
        for variant in dict.fromkeys(map(tuple, variants)):
            assert len(found := errors(b"\n".join(variant), format)) <= 3, (variant[index], found)
