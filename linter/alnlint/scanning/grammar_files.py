"""The text of a grammar file and of those that it imports, and the errors that point into them."""

import os
import re
from pathlib import Path

from alnlint.errors import ConfigError, describe_os_error

_IMPORT = re.compile(r"^[ \t]*%import[ \t]+\.([\w.]+)[ \t]*(\(?)", re.M)
_COMMENT_OR_LITERAL = r'(//.*|#.*)|"(?:\\.|[^"\n])*"|/(?:\\.|[^/\n])+/'


class GrammarFiles:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.texts = {path: _read(path)}  # a file comes before those that it imports
        pending = [path]
        for file in pending:
            for dotted, has_list in _IMPORT.findall(self.texts[file]):
                parts = dotted.split(".")[: None if has_list else -1]
                imported = file.parent / f"{'/'.join(parts)}.lark"
                if imported not in self.texts and os.path.isfile(imported):
                    self.texts[imported] = _read(imported)
                    pending.append(imported)

    def error(self, reason: str, *traces: str) -> ConfigError:
        """It points at the first of these patterns that is found outside a comment."""
        for trace in traces:
            for file, text in self.texts.items():
                code = re.sub(_COMMENT_OR_LITERAL, lambda found: "" if found[1] else found[0], text)
                if match := re.search(trace, code, re.M):
                    lines = code[: match.start()].split("\n")
                    return ConfigError(f"{file}:{len(lines)}:{len(lines[-1]) + 1}: {reason}")
        return ConfigError(f"{self.path}: {reason}")


def traces_of(name: str) -> tuple[str, str]:
    """For `GrammarFiles.error`: a symbol's definition, and any use of it."""
    return rf"^[?!]?{re.escape(name)}\b", rf"\b{re.escape(name)}\b"


def _read(path: Path) -> str:
    if os.path.exists(path) and not os.path.isfile(path):
        raise ConfigError(f"{path}: a grammar must be a regular file")
    try:
        return path.read_text("utf-8-sig")
    except OSError as error:
        raise ConfigError(f"{path}: {describe_os_error(error)}") from None
    except UnicodeDecodeError:
        raise ConfigError(f"{path}: a grammar must be UTF-8 text") from None
