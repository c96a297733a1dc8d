import pickle
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint.genomes.library import SIZES_GRAMMAR
from alnlint.scanning import arrays
from alnlint.scanning.spans import Spans
from alnlint.scanning.text import Text, find_newlines, survey_part

NUMBERS = st.lists(st.integers(-3, 9) | st.integers(-(2**62), 2**62))


def test_pickled_spans_keep_their_places_and_only_their_lines():
    text = Text("a 1\n# not needed\né 22\nb\n".encode(), first_line=40)
    sizes = SIZES_GRAMMAR.parse_lines(text, "line")["SIZE"].take(np.array([0, 2, 2, 3]))
    copy = pickle.loads(pickle.dumps(sizes))
    assert [copy.place(index) for index in range(3)] == [sizes.place(index) for index in range(3)]
    assert (copy.line.tolist(), copy.present.tolist()) == ([40, 42, 42, 43], [True] * 3 + [False])
    assert b"needed" not in copy.source.data


def test_a_translated_copy():
    names = SIZES_GRAMMAR.parse_lines(b"a-c 1\n\n-- 2\n", "line")["NAME"]
    assert names.as_lines(bytes.maketrans(b"a", b"A"), b"-").raws() == [b"Ac", b"", b""]


@given(NUMBERS, NUMBERS)
def test_lookups_agree_with_lists(keys, known):
    one, other = np.array(keys, np.int64), np.array(known, np.int64)
    assert arrays.first_equal(one).tolist() == [keys.index(key) for key in keys]
    expected = [known.index(key) if key in known else -1 for key in keys]
    assert arrays.index_in(one, other).tolist() == expected


@pytest.mark.parametrize("length", [20, 24, 28, 29])
def test_names_that_differ_in_three_digits_have_different_hashes(length):
    digits = np.indices((10, 10, 10)).reshape(3, -1).T + ord("0")
    for places in combinations(range(3, length, 4), 3):
        names = np.full((len(digits), length), ord("x"), np.uint8)
        names[:, places] = digits
        assert len(set(Spans.from_texts(map(bytes, names)).hashes.tolist())) == len(names)


def test_combined_hashes_tell_the_order_of_their_parts():
    first, second, third = np.indices((30, 30, 30)).reshape(3, -1)
    assert len(set(arrays.combine(first.astype(np.uint64), second, third).tolist())) == 30**3


def test_counts_by_column_in_several_grids():
    # The tall grid overflows a one-byte counter, and the wide one takes several vector steps.
    shapes, random = [(3, 2), (0, 4), (700, 5), (9, 70)], np.random.default_rng(1)
    grids = [random.choice(np.frombuffer(b"AAZ-a", np.uint8), shape) for shape in shapes]
    text = b"".join(row.tobytes() + b" 7\n" for grid in grids for row in grid)
    rows = SIZES_GRAMMAR.parse_lines(text, "line")
    heights, widths = map(np.array, zip(*shapes, strict=True))
    expected = [np.isin(grid, list(b"AZ")).sum(axis=0) for grid in grids]
    counts = rows.count_by_column(heights, widths, b"A", b"Z")
    assert counts.tolist() == np.concatenate(expected).tolist()


def test_integers_may_have_text_around_them():
    texts = [b"23262", b"-7", b"+7", b"12M", b"(chr_length=90)", b"-acg", b"5-", b"9" * 30]
    assert Spans.from_texts(texts).ints.tolist() == [23262, -7, 7, 12, 90, 0, 5, 10**18]


@pytest.mark.parametrize("text", ["23262.5", "-2.5", ".5", "1e6", "1,000", "1:2", "(3 4)"])
def test_what_is_not_one_integer_has_no_value(text):
    with pytest.raises(ValueError, match="on line 2 is not one integer"):
        _ = Spans.from_texts([b"1", text.encode()]).ints


def test_totals_of_fields():
    lines = SIZES_GRAMMAR.parse_lines(b"a 1\n#\nb 22\n" + b"c %s\n" % (b"9" * 18) * 20, "line")
    assert lines.totals("SIZE")[0, :3].tolist() == [1, 0, 22]
    first, last = lines.take(np.array([0, 0])), lines.take(np.array([2, 22]))
    assert first.totals("SIZE", through=last).tolist() == [[23, 10**18]]


@given(st.sets(st.integers(0, 255), min_size=1, max_size=255), st.integers(0, 99))
def test_find_takes_any_set_of_bytes(members, seed):
    random, others = np.random.default_rng(seed), sorted(set(range(256)) - members - {10})
    lines = [
        bytes(random.choice(others or [0], random.integers(100)).tolist() + [byte] * 2)
        for byte in range(256)
        if byte != 10
    ]
    firsts = [next((i for i, byte in enumerate(line) if byte in members), -1) for line in lines]
    assert Spans.from_texts(lines).find(bytes(members)).tolist() == firsts


@given(st.integers(1, 4), st.integers(1, 200), st.integers(0, 99))
def test_the_first_shared_column(height, width, seed):
    alphabet = np.frombuffer(b"--AAAAAAc\xe9", np.uint8)
    grids = np.random.default_rng(seed).choice(alphabet, (5, height, width))
    rows = Spans.from_texts(row.tobytes() for grid in grids for row in grid)
    first = np.arange(5) * height
    expected = [shared.tobytes().find(1) for shared in (grids == ord("-")).all(axis=1)]
    assert rows.find_shared_column(first, first + height, b"-").tolist() == expected


@given(st.lists(st.binary().map(lambda text: text.replace(b"\n", b""))), st.integers(0, 2**64 - 1))
def test_polynomial_hashes(texts, base):
    sums = [sum(byte * base**power for power, byte in enumerate(text)) for text in texts]
    assert Spans.from_texts(texts).polynomial_hashes(base).tolist() == [n % 2**64 for n in sums]


@given(st.lists(st.from_regex(rb"[0-9]{1,18}|-[0-9]{1,18}|[0-9]{1,17}[/:M\xb0]", fullmatch=True)))
def test_integers_of_every_length(texts):
    expected = [int(text.rstrip(b"/:M\xb0")) for text in texts]
    assert Spans.from_texts(texts).ints.tolist() == expected


@given(st.lists(st.integers(0, 150) | st.integers(0, 2), max_size=150), st.booleans())
def test_line_ends_are_found_at_any_distance(lengths, has_rare_byte):
    data = b"".join(b"x" * length + b"\n" for length in lengths) + b"#" * has_rare_byte
    expected = [offset for offset, byte in enumerate(data) if byte == 10]
    assert find_newlines(data).tolist() == expected
    assert find_newlines(data, len(expected) // 2).tolist() == expected[: len(expected) // 2]
    newlines, is_plain = survey_part(memoryview(data), 7)
    assert ((newlines - 7).tolist(), is_plain) == (expected, not has_rare_byte)
