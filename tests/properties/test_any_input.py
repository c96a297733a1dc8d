"""What holds for every input, however broken."""

import gzip
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from alnlint import check_file
from alnlint.framework import registry
from damage import damaged, damaged_samples
from helpers import PACKERS, cli, report, result_of, write
from scenarios import GNOMAP

MORE = settings(max_examples=settings.default.max_examples * 4)


@MORE
@given(damaged_samples() | st.tuples(st.sampled_from(registry.format_names()), st.binary()))
def test_positions_lie_in_the_file(sample):
    format, data = sample
    data = data.replace(b"\r", b"")
    result = result_of(data, format, select=["ALL"])
    if result.saved.is_verbatim:
        lines = [*data.decode("utf-8", "surrogateescape").split("\n"), ""]
        for diagnostic in result.diagnostics:
            assert diagnostic.message.isprintable()
            for at in (diagnostic, *diagnostic.related):
                assert 1 <= at.line <= len(lines)
                assert 1 <= at.column <= at.end_column <= len(lines[at.line - 1]) + 1


@MORE
@given(damaged_samples(), st.integers(1, 200), st.sampled_from([0, 2]))
def test_batch_size_never_changes_a_result(sample, size, limit):
    format, data = sample
    whole, cut = (
        result_of(data, format, batch_bytes, select=["ALL"], max_per_rule=limit)
        for batch_bytes in (None, size)
    )
    assert cut.diagnostics == whole.diagnostics
    assert (cut.lines, cut.blocks, cut.counts) == (whole.lines, whole.blocks, whole.counts)


@given(damaged_samples(), st.sampled_from(sorted(PACKERS)), st.integers(1, 10**6))
def test_a_truncated_stream_is_never_clean(sample, packer, position):
    packed = PACKERS[packer](sample[1])
    kept = packed[: 1 + position % (len(packed) - 1)]
    if kept != gzip.compress(sample[1][:77]):  # a whole member
        assert result_of(kept, sample[0]).is_damaged


@given(st.data())
def test_damaged_companions_give_a_verdict(data):
    name = data.draw(st.sampled_from(sorted(GNOMAP)))
    write({**GNOMAP, name: data.draw(damaged(GNOMAP[name]))})
    assert cli("check", "features-2L.tsv").status in (0, 1)


@MORE
@given(damaged_samples(most_edits=3), st.booleans(), st.booleans())
def test_fixes_converge_add_no_error_and_then_do_nothing(sample, unsafe, crlf):
    format, data = sample
    write({"x": data.replace(b"\n", b"\r\n") if crlf else data})
    rules = "missing-final-blank,extra-blank-line,tab-separator"
    options = ["x", "--format", format, "--extend-select", rules, "--max-per-rule=0"]
    flags = ["--fix", "--unsafe-fixes"] if unsafe else ["--fix"]
    before = {row["code"]: row["count"] for row in report(*options)["statistics"]}
    first = cli("check", *options, *flags)
    assert first.status in (0, 1), first.err
    for row in report(*options)["statistics"]:
        assert row["severity"] == "warning" or row["count"] <= before[row["code"]]
    fixed = Path("x").read_bytes()
    assert "applied" not in cli("check", *options, *flags).err
    assert Path("x").read_bytes() == fixed
    if not unsafe and "not fixed" not in first.err:
        assert not any(d.fix and d.fix.safe for d in check_file("x", format, extend_select=rules))
