"""The ways in which a file can stop being readable."""

from enum import Enum, auto

COPY_AGAIN = "download or copy the file again"


class Cause(Enum):
    STREAM = auto()
    NUL_RUN = auto()
    LONG_LINE = auto()
    ARCHIVE = auto()  # the file is an archive, which has no lines
    ARCHIVE_AROUND = auto()  # the file is a member, and the error is its archive's


class DamageError(Exception):
    """Reading cannot go on. All that came before it has been handed over."""

    def __init__(self, cause: Cause, message: str, help: str | None = None) -> None:
        super().__init__(cause, message, help)
        self.cause, self.message, self.help = cause, message, help
