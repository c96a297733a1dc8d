"""Keeps compiled grammars in the user's own cache folder. Any trouble means compiling anew."""

import contextlib
import os
import sys
from collections.abc import Sequence
from importlib.util import source_hash  # as for .pyc files; hashlib is slow to import
from pathlib import Path

from alnlint.scanning.grammar_files import GrammarFiles
from alnlint.scanning.tables import Tables

_COMPILER_MODULES = (
    *("automata", "byte_sets", "compiler", "conventions", "fixed_fields"),
    *("lark_grammar", "patterns", "shortcuts", "tables", "words"),
)
_OTHERS_MAY_WRITE = 0o022


def load_tables(grammar: Path, starts: Sequence[str], guesses: bool = False) -> Tables:
    """Raises ConfigError for a faulty grammar. For `guesses`, see conventions.py."""
    files = GrammarFiles(grammar)
    key = _key(files, starts, guesses)
    folder = _private_folder()
    entry = folder / f"{grammar.stem}-{key.hex()}.tables" if folder else None
    if entry:
        with contextlib.suppress(OSError), open(entry, "rb", buffering=0) as stream:
            checksum, body = stream.read(len(key)), stream.read()
            # The scanner trusts its tables, so a damaged entry must never reach it.
            if checksum == _checksum(key, body) and _is_private(entry):
                return Tables.load(body)

    from alnlint.scanning.compiler import compile_grammar

    tables = compile_grammar(files, starts, guesses)
    if entry:
        body = tables.dump()
        _store(entry, _checksum(key, body) + body)
    return tables


def _key(files: GrammarFiles, starts: Sequence[str], guesses: bool) -> bytes:
    inputs = (*files.texts.values(), tuple(starts), guesses, sys.byteorder)
    code = (Path(__file__).with_name(f"{name}.py").read_bytes() for name in _COMPILER_MODULES)
    return source_hash(repr(inputs).encode() + b"".join(code))


def _checksum(key: bytes, body: bytes) -> bytes:
    return source_hash(key + source_hash(body))


def _private_folder() -> Path | None:
    try:
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(os.environ.get("ALNLINT_CACHE_DIR") or Path(base, "alnlint"))
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return folder if _is_private(folder) else None
    except (OSError, RuntimeError):  # RuntimeError: there is no home folder
        return None


def _is_private(path: Path) -> bool:
    if not hasattr(os, "getuid"):
        return True
    status = path.stat()
    return status.st_uid == os.getuid() and not status.st_mode & _OTHERS_MAY_WRITE


def _store(entry: Path, content: bytes) -> None:
    draft = entry.with_suffix(f".{os.getpid()}")
    try:
        with open(draft, "wb", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
            stream.write(content)
        draft.replace(entry)
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()
