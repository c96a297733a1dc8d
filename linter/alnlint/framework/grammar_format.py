"""The format that --grammar makes of a grammar alone. Only the general rules apply to it."""

import hashlib
import re
from functools import cached_property, lru_cache
from pathlib import Path

from alnlint.framework.format import Format, Restart
from alnlint.scanning.cache import load_tables
from alnlint.scanning.grammar import LoadedGrammar
from alnlint.scanning.tables import Tables

_START = "line"
_BETWEEN_LINES = re.compile(rb"\n(?=.)")


class GrammarFormat(Format[None]):
    def __init__(self, name: str, stored_tables: bytes) -> None:
        self.name, self.title = name, f"text for {name}"
        self.grammar = LoadedGrammar(Tables.load(stored_tables), _START)
        self._stored_tables = stored_tables
        super().__init__()

    def __reduce__(self) -> tuple[object, ...]:
        """A worker is sent the tables, so that it cannot have another version of the grammar."""
        return _kept_format, (self.name, self._stored_tables)

    @cached_property
    def digest(self) -> str:
        """It changes with the grammar, and with those that it imports."""
        return f"{self.name} {hashlib.sha256(self._stored_tables).hexdigest()}"

    def is_ours(self, file: Path) -> bool:
        return file.suffix != ".lark" and file.name != "alnlint.toml"

    def restart(self, first_context: None) -> Restart:
        return Restart(_BETWEEN_LINES, None)


@lru_cache(maxsize=8)
def _kept_format(name: str, stored_tables: bytes) -> GrammarFormat:
    return GrammarFormat(name, stored_tables)


def format_of_grammar(path: Path) -> GrammarFormat:
    """Raises ConfigError. The name ends in .lark, so that it is never that of another format."""
    return _kept_format(f"{path.stem}.lark", load_tables(path, [_START], guesses=True).dump())
