"""The signals that ask a process to end."""

import signal
from collections.abc import Callable
from types import FrameType

_ENDING = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU")


def on_ending_signals(handler: Callable[[int, FrameType | None], None] | signal.Handlers) -> None:
    """A signal that is ignored, as SIGHUP is under nohup, stays so."""
    for number in (getattr(signal, name) for name in _ENDING if hasattr(signal, name)):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, handler)
