"""Messages on standard error, which are no part of a report."""

import contextlib
import sys

from alnlint.wording import escape, without_ci_commands


def notify(message: str) -> None:
    with contextlib.suppress(OSError):
        print(without_ci_commands(f"alnlint: {escape(message)}"), file=sys.stderr, flush=True)
