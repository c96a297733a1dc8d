import hashlib
import shutil
import subprocess
from pathlib import Path

import pytest

from helpers import MAF, cli, report, rules_in, write


def checksum(algorithm, data=MAF):
    return hashlib.new(algorithm, data).hexdigest()


@pytest.mark.parametrize(
    ("name", "algorithm", "line"),
    [
        ("SHA256SUMS", "sha256", "{}  a.maf"),
        ("SHA512SUMS", "sha512", "SHA512 (a.maf) = {}"),
        ("sha1sum.txt", "sha1", "{} *./a.maf"),
        ("MD5SUM", "md5", "  {}\ta.maf  "),
        ("MD5SUM", "md5", "{}    a.maf"),
        ("MD5SUM", "md5", "MD5(a.maf)={}"),
        ("all.md5", "md5", "{}  a.maf"),
        ("a.maf.md5", "md5", "{}"),
        ("a.maf.md5", "md5", "{}  -"),
        ("a.maf.sha256", "sha256", "{}  /build/7/a.maf"),
        ("a.maf.sha256", "sha256", "SHA2-256(a.maf)= {}"),
        ("a.maf.sha512sum", "sha512", "{}  a.maf"),
    ],
)
def test_each_kind_of_manifest_is_verified(name, algorithm, line):
    write({"a.maf": MAF, name: line.format(checksum(algorithm).upper()) + "\n"})
    assert rules_in(".") == rules_in(name) == []
    write({"a.maf": MAF + b"\n"})
    assert rules_in(".") == rules_in(name) == ["checksum-mismatch"]


def test_one_file_in_two_manifests():
    write(
        {
            "a.maf": MAF,
            "MD5SUM": f"{checksum('md5')}  a.maf\n",
            "a.maf.sha256": checksum("sha256", b""),
        }
    )
    assert [d["path"] for d in report(".")["diagnostics"]] == ["a.maf.sha256"]


def test_a_file_s_own_manifest_asks_for_no_other_file():
    write({"a.maf": MAF, "b.maf": MAF, "a.maf.md5": checksum("md5"), "model.md5": "joints {\n"})
    assert rules_in(".") == []
    write({"c.maf.md5": checksum("md5")})
    assert rules_in(".") == ["listed-file-missing"]


@pytest.mark.parametrize("name", ["SHA256SUMS", "a.maf.sha256"])
@pytest.mark.parametrize("content", ["", "<html>\n<p>\n", bytes(9), f"{checksum('md5')}  a.maf\n"])
def test_a_manifest_that_verifies_nothing_is_one_error(name, content):
    write({"a.maf": MAF, name: content})
    assert rules_in(".", "--ignore=unlisted-file") == ["malformed-manifest"]


@pytest.mark.skipif(not shutil.which("md5sum"), reason="needs GNU md5sum")
@pytest.mark.parametrize("flags", [[], ["--tag"], ["--binary"]])
def test_whatever_md5sum_writes_is_read(flags):
    names = ["a.maf", " a.maf", "*a.maf", "a.maf ", "b\\n.maf", "c\n.maf", "d) = e.maf", "*"]
    write({name: MAF + b"\n" * number for number, name in enumerate(names)})
    Path("MD5SUM").write_bytes(subprocess.check_output(["md5sum", *flags, *names]))
    assert cli(".", "--fail-on=warning").status == 0
    write(dict.fromkeys(names, MAF + b"#\n"))
    assert rules_in(".") == ["checksum-mismatch"] * len(names)


def test_without_modes_a_star_belongs_to_the_name():
    other = MAF + b"\n"
    lines = f"{checksum('md5')} a.maf\n{checksum('md5', other)} *a.maf\n"
    write({"a.maf": MAF, "*a.maf": other, "MD5SUM": lines})
    assert rules_in(".") == []


def test_a_signed_manifest_is_verified():
    signed = (
        "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA512\n\n"
        f"{checksum('sha256')}  a.maf\n"
        "-----BEGIN PGP SIGNATURE-----\nVersion: GnuPG v2\n\nabc123+/Q\n=x9Zk\n"
        "-----END PGP SIGNATURE-----\n"
    )
    write({"a.maf": MAF, "SHA256SUMS": signed})
    assert rules_in(".") == []
    write({"a.maf": MAF + b"\n"})
    assert rules_in(".") == ["checksum-mismatch"]


def test_a_sum_inside_a_signature_is_not_passed_over():
    line = f"{checksum('md5')}  a.maf\n"
    write({"a.maf": MAF, "MD5SUM": f"{line}-----BEGIN PGP SIGNATURE-----\n{line}"})
    assert rules_in(".") == ["malformed-manifest"]


def test_a_file_s_own_manifest_that_lists_another_file_leaves_it_unlisted():
    write({"a.maf": MAF + b"\n", "b.maf": MAF, "a.maf.md5": f"{checksum('md5')}  b.maf\n"})
    assert rules_in(".") == ["unlisted-file"]
