import os

import pytest

from alnlint.scanning import cache
from alnlint.scanning.grammar import Grammar


class TestTableCache:
    @pytest.fixture
    def folder(self, tmp_path, monkeypatch):
        monkeypatch.setenv("ALNLINT_CACHE_DIR", str(tmp_path / "cache"))
        return tmp_path / "cache"

    @staticmethod
    def accepts(line):
        return Grammar("sizes", ["line"]).parse_lines(line, "line").sound[0]

    def test_it_is_private_and_mends_itself(self, folder):
        assert self.accepts(b"c1 5")
        (entry,) = folder.iterdir()
        assert (folder.stat().st_mode & 0o777, entry.stat().st_mode & 0o777) == (0o700, 0o600)
        sound = entry.read_bytes()
        entry.write_bytes(sound[:-500] + b"\x7f" * 500)
        assert self.accepts(b"c1 5")
        assert entry.read_bytes()[-500:] != b"\x7f" * 500

    def test_a_shared_or_impossible_folder_is_not_used(self, folder, monkeypatch):
        folder.mkdir()
        folder.chmod(0o777)
        assert self.accepts(b"c1 5") and not list(folder.iterdir())
        monkeypatch.setenv("ALNLINT_CACHE_DIR", os.devnull + "/cache")
        assert self.accepts(b"c1 5")

    def test_editing_a_grammar_changes_the_tables(self, folder, tmp_path):
        grammar = tmp_path / "tiny.lark"
        for word in ("OLD", "NEW"):
            grammar.write_text(f'line: {word}\n{word}: "x"\n')
            assert word in cache.load_tables(grammar, ["line"]).symbols

    def test_loaded_arrays_are_aligned_and_equal_to_the_compiled_ones(self, folder):
        compiled, loaded = (Grammar("sizes").tables.arrays for _ in range(2))
        assert all(array.flags.aligned and not array.flags.owndata for array in loaded.values())
        assert all((loaded[name] == array).all() for name, array in compiled.items())
