"""The ways in which a file can stop being readable."""

from enum import Enum, auto


class Cause(Enum):
    STREAM = auto()
    NUL_RUN = auto()
    LONG_LINE = auto()


class DamageError(Exception):
    """Reading cannot go on. All that came before it has been handed over."""

    def __init__(self, cause: Cause, message: str, help: str | None = None) -> None:
        super().__init__(cause, message, help)
        self.cause, self.message, self.help = cause, message, help
