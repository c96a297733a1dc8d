"""Files as people save, pack and damage them."""

import gzip
import io
import os
import sys
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint import check_file
from alnlint.reading import codecs, normalise
from alnlint.reading.batches import cut_into_batches
from alnlint.reading.reader import Reader
from alnlint.scanning.text import Text
from helpers import (
    BAD_MAF,
    FAULTY,
    MAF,
    PACKERS,
    SAMPLES,
    cli,
    found,
    only,
    process,
    report,
    result_of,
    write,
)

FILES = sorted(FAULTY.iterdir())
FORMS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
}


def places(data):
    diagnostics = result_of(data).diagnostics
    return [(d.line, d.column, d.end_column, d.rule, d.message) for d in diagnostics]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
class TestSameFileSameErrors:
    @pytest.mark.parametrize("form", FORMS)
    def test_saved_forms_add_one_warning(self, file, form):
        warning, *rest = places(FORMS[form](file.read_text()))
        assert warning[:4] == (1, 1, 1, "unportable-form")
        assert rest == places(file.read_bytes())

    @pytest.mark.parametrize("packer", PACKERS)
    def test_compression(self, file, packer):
        assert places(PACKERS[packer](file.read_bytes())) == places(file.read_bytes())

    def test_no_final_newline(self, file):
        whole, without = places(file.read_bytes()), places(file.read_bytes().rstrip(b"\n"))
        may_be_cut = ["no-final-line-end"] if file.suffix in (".lyt", ".tsv") else []
        assert without[: len(whole)] == whole
        assert [place[3] for place in without[len(whole) :]] == may_be_cut

    def test_trailing_blanks(self, file):
        lines = file.read_bytes().splitlines()
        padded = b"".join(line + (b"\n" if b"\t" in line else b"  \n") for line in lines)
        assert places(padded) == places(file.read_bytes())

    def test_content_beats_the_name(self, file):
        write({"DATA.MAF": file.read_bytes()})
        assert report("DATA.MAF")["files"][0]["format"] == report(file)["files"][0]["format"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_columns_after_accents(encoding):
    text = "##maf version=1\n# Müller\na\ns bée.c1 0 5 + 90 ACGT\n"
    assert places(text.encode(encoding))[-1][:4] == (4, 12, 13, "size-mismatch")


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("end", [b"\r\n", b"\r"])
def test_line_ends_across_chunks(size, end):
    text, saved = b"ab\n\ncd\n".replace(b"\n", end), normalise.SavedForm()
    chunks = [text[at : at + size] for at in range(0, len(text), size)]
    assert b"".join(normalise.unify_line_ends(chunks, saved)) == b"ab\n\ncd\n"
    assert saved.line_end == end


@pytest.mark.parametrize("name", SAMPLES)
def test_nothing_hides_behind_a_lone_cr(name):
    format, text = SAMPLES[name]
    lines = text.splitlines(keepends=True)
    part = text.replace(b"\n", b"\r")
    assert (len(lines) + 1, "text-behind-cr") in found(text + b"# part 2\r" + part, format)
    for number in range(1, len(lines)):
        joined = lines[number][:-1] + b"\r" + lines[-2]
        if lines[-2].strip():
            assert found(b"".join([*lines[:number], joined, *lines[number + 1 :]]), format)
    assert found(text + b"# the end\r \r \n", format) == found(text + b"# the end\n", format)


def test_standard_input_and_pipes():
    run = process(
        "-", "--stdin-filename=in.maf", "--output-format=concise", input=gzip.compress(BAD_MAF)
    )
    assert (run.status, run.out[:12]) == (1, "in.maf:6:18:")
    assert process("/dev/stdin", "--output-format=concise", input=BAD_MAF).out.startswith(
        "/dev/stdin:6:18:"
    )


def test_plain_text_named_gz():
    write({"a.maf.gz": MAF})
    assert "is plain text named .gz" in cli("a.maf.gz").out


def test_gzip_without_isal(monkeypatch):
    monkeypatch.setitem(sys.modules, "isal", None)
    text = os.urandom(100) * 40_000
    assert b"".join(Reader(io.BytesIO(gzip.compress(text) * 2)).unpacked()) == text * 2


@pytest.mark.parametrize("packer", PACKERS)
def test_a_cut_trailer_keeps_earlier_findings(packer):
    *earlier, damage = result_of(PACKERS[packer](BAD_MAF)[:-2]).diagnostics
    assert [d.line for d in earlier] == [6, 14, 23]
    assert "truncated" in damage.message and "after 25 lines" in damage.message


def test_a_bad_checksum_keeps_earlier_findings():
    packed = bytearray(gzip.compress(BAD_MAF))
    packed[-6] ^= 1
    *earlier, damage = result_of(bytes(packed)).diagnostics
    assert len(earlier) == 3
    assert "checksum" in damage.message


@pytest.mark.parametrize("packer", PACKERS)
def test_corruption_and_junk(packer):
    packed = PACKERS[packer](MAF)
    middle = len(packed) // 2
    assert result_of(packed[:middle] + b"\xff\x55" + packed[middle + 2 :], "maf").is_damaged
    assert "followed by bytes that are not" in only(packed + b"<html>oops").message


def test_bgzip_needs_its_end_block():
    assert "no end-of-file block" in only(PACKERS["bgzip"](MAF)[: -len(codecs.BGZIP_END)]).message


def flipped(packed, at, bits):
    return packed[:at] + bytes([packed[at] ^ bits]) + packed[at + 1 :]


@pytest.mark.parametrize(("at", "says"), [(16, "gives its size as"), (12, "no bgzip header")])
def test_every_bgzip_block_needs_its_true_size(at, says):
    first, second = PACKERS["bgzip"](MAF[:90]), PACKERS["bgzip"](MAF[90:])
    assert found(first + second) == []
    message = only(first + flipped(second, at, 1)).message
    assert f"block at byte {len(first)}" in message and says in message


@pytest.mark.parametrize("flag", [32, 64, 128])
def test_gzip_s_reserved_flags(flag):
    assert only(flipped(gzip.compress(MAF), 3, flag), "maf").rule == "damaged-stream"


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7, 8, 4000, 4001])
def test_xz_is_padded_in_fours(size):
    padded = PACKERS["xz"](MAF) + bytes(size)
    for packed in (padded, padded + PACKERS["xz"](b"")):
        assert found(packed) == ([(26, "damaged-stream")] if size % 4 else [])


def test_damage_cannot_be_switched_off():
    text = MAF + b"# alnlint: ignore-file\n" + bytes(9)
    assert found(text, select=["size-mismatch"], ignore=["ALN"]) == [(27, "nul-bytes")]


def test_a_file_that_ends_in_mid_record():
    diagnostic = only(MAF[: MAF.index(b"7000 TTAGG")])
    assert diagnostic.line == 14
    assert "truncated" in diagnostic.help


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.maf.gz", "<!DOCTYPE html>\n<title>404</title>\n", "an HTML page"),
        (
            "a.emf",
            "version https://git-lfs.github.com/spec/v1\noid sha256:0\n",
            "a Git LFS pointer",
        ),
        ("a.emf", b"\1\0\0\0\x6c" + bytes(35) + b" EMF" + bytes(60), "a Windows metafile"),
        ("a.maf", "#version 2.4\nHugo_Symbol\tChromosome\nX1\t3\n", "a Mutation Annotation Format"),
        ("a.lyt", ">c1 2 1 90\nACGTACGT\n", "FASTA"),
        ("a.maf.gz", gzip.compress(gzip.compress(MAF)), "compressed twice"),
    ],
)
def test_the_wrong_kind_of_file_is_one_error(name, content, kind):
    write({name: content})
    (diagnostic,) = report(name)["diagnostics"]
    assert diagnostic["message"].startswith(f"this file is {kind}")


def test_a_long_line_is_refused_before_it_is_read_whole():
    bomb = gzip.compress(MAF) + gzip.compress(b"A" * (1 << 20)) * 5000
    result = result_of(bomb, max_line_bytes=3 << 20)
    assert [(d.line, d.rule) for d in result.diagnostics] == [(26, "line-too-long")]
    assert result.stored_bytes < len(bomb) / 2


def test_an_unreadable_path_does_not_stop_the_run():
    write({"b.maf": BAD_MAF})
    run = cli("missing.maf", "b.maf")
    assert (run.status, run.err) == (2, "alnlint: error: missing.maf: No such file or directory\n")
    assert "b.maf:6:18" in run.out


def gzip_with_header(data, extra=None, name=None, comment=None, has_checksum=False):
    flags = 2 * has_checksum + 4 * bool(extra) + 8 * bool(name) + 16 * bool(comment)
    header = b"\x1f\x8b\x08" + bytes([flags]) + bytes(6)
    header += len(extra).to_bytes(2, "little") + extra if extra else b""
    header += b"".join(text + b"\0" for text in (name, comment) if text)
    header += zlib.crc32(header).to_bytes(4, "little")[:2] if has_checksum else b""
    return header + gzip.compress(data)[10:]


@pytest.mark.parametrize("has_checksum", [False, True])
@pytest.mark.parametrize("size", [1, 40, 300, 60_000])
def test_gzip_headers_of_any_length(size, has_checksum):
    fields = (b"RA" + bytes(size), b"n" * size, b"c" * size, has_checksum)
    packed = gzip_with_header(MAF[:90], *fields) + gzip_with_header(MAF[90:], None, *fields[1:])
    assert gzip.decompress(packed) == MAF
    assert found(packed) == []
    assert "truncated" in only(packed[: 12 + size], "maf").message


@pytest.mark.parametrize("packer", ["gzip", "bz2"])
@pytest.mark.parametrize("size", [1, 5000])
def test_zero_padding_is_a_warning_unless_more_follows(packer, size):
    padded = PACKERS[packer](MAF) + bytes(size)
    assert f"followed by {size} zero byte" in only(padded).message
    assert only(padded + PACKERS[packer](b"\n")).rule == "damaged-stream"


def test_htslib_takes_no_zeros_after_bgzip():
    assert only(PACKERS["bgzip"](MAF) + bytes(8)).rule == "damaged-stream"


def test_zeros_do_not_stand_in_for_bgzip_s_end_block():
    cut = PACKERS["bgzip"](MAF)[: -len(codecs.BGZIP_END)]
    assert "no end-of-file block" in only(cut + bytes(99)).message


def append(path):
    with open(path, "ab") as stream:
        stream.write(b"\n")


def replace(path):
    write({"new": BAD_MAF})
    os.replace("new", path)


@pytest.mark.parametrize("change", [append, replace, lambda path: os.truncate(path, 20)])
def test_a_file_that_changes_while_it_is_read_is_no_pass(change, monkeypatch):
    real = Reader.ending
    monkeypatch.setattr(Reader, "ending", lambda reader: change("a.maf") or real(reader))
    write({"a.maf": MAF})
    run = cli("a.maf")
    assert run.status == 2 and "changed while it was being read" in run.err
    write({"a.maf": MAF})
    with pytest.raises(OSError, match="changed"):
        check_file("a.maf")


@given(
    st.lists(st.sampled_from([b"\n", b"ACGT", b"A" * 70, b"\t", b"#", b"\r", "é".encode()])),
    st.integers(1, 200),
    st.integers(1, 200),
)
def test_a_batch_s_survey_says_what_a_search_would(pieces, size, chunk):
    data = b"".join(pieces) + b"\n"
    chunks = [data[start : start + chunk] for start in range(0, len(data), chunk)]
    batches = list(cut_into_batches(chunks, lambda _, end, c: (end, c), None, size, lambda: None))
    assert b"".join(raw.data for raw in batches) == data
    for raw in batches:
        text = Text(raw.data, survey=raw.survey)
        assert text.ends.tolist() == [at for at, byte in enumerate(raw.data) if byte == 10]
        assert text.is_ascii == raw.data.isascii()
        assert all(text.holds(byte) == (byte in raw.data) for byte in (b"#", b"\r", b"\t"))
        assert (
            Text(raw.data[1:], survey=raw.survey).ends.tolist() == Text(raw.data[1:]).ends.tolist()
        )
