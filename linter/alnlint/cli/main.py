"""The entry point: it turns every way of ending into an exit status."""

import contextlib
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from alnlint.cli.notices import notify
from alnlint.errors import ConfigError, RunError, describe_os_error
from alnlint.running.allocator import keep_freed_memory
from alnlint.running.signals import on_ending_signals

FAILED = 2
_KILLED_BY = 128
_SIGPIPE = 13


def main(arguments: Sequence[str]) -> int:
    try:
        from alnlint.cli.arguments import parse

        options = parse(arguments)
        status: int = options.command(options)
        if not sys.stdout.closed:  # the language server closes it
            sys.stdout.flush()
        return status
    except SystemExit as exit:
        from alnlint.framework.bugs import describe_bug, is_of_a_plugin

        is_of_a_signal = isinstance(exit.code, int) and exit.code > _KILLED_BY
        if is_of_a_signal or not is_of_a_plugin(exit):
            return int(exit.code or 0)
        notify(f"error: {describe_bug(exit)}")
    except KeyboardInterrupt:
        return _KILLED_BY + signal.SIGINT
    except BrokenPipeError:
        return _KILLED_BY + _SIGPIPE
    except (ConfigError, RunError) as error:
        notify(f"error: {error}")
    except OSError as error:
        notify(f"error: {error.filename or 'cannot write the output'}: {describe_os_error(error)}")
    except Exception as error:
        from alnlint.framework.bugs import describe_bug

        notify(f"error: {describe_bug(error)}")
    return FAILED


def run() -> NoReturn:
    # numpy's linear algebra is not used, and starting its threads takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)  # loading makes many objects, and checking next to no cycles
    keep_freed_memory()
    # Unwinding removes unfinished files.
    on_ending_signals(lambda number, _: sys.exit(_KILLED_BY + number))
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    status = main(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, ValueError, AttributeError):
            stream.flush()
    # Named semaphores are removed by these finalizers. Without them, Python warns of a leak.
    if multiprocessing := sys.modules.get("multiprocessing.util"):
        multiprocessing._run_finalizers(0)
    # The usual way out would flush a broken stream again, aloud, and wait for dead workers.
    os._exit(status)
