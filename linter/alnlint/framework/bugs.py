"""Puts an unexpected exception into one line, which says whose it is."""

import os
import re
import sys

from alnlint.framework import plugins


def describe_exception(error: BaseException) -> str:
    """With ALNLINT_TRACEBACK=1, the traceback is printed as well."""
    text = _traceback(error)
    if os.environ.get("ALNLINT_TRACEBACK", "0") not in ("", "0"):
        print(text, end="", file=sys.stderr, flush=True)
    # A worker's traceback comes first, as the cause of the one in this process.
    frames = re.findall(r'File "([^<].*)", line (\d+)', re.split(r"\n\n(?=The above)", text)[0])
    frames = [each for each in frames if plugins.plugin_in(f'File "{each[0]}')] or frames
    where = f" (at {os.path.basename(frames[-1][0])}:{frames[-1][1]})" if frames else ""
    return f"{type(error).__name__}: {error}{where}"


def describe_bug(error: BaseException) -> str:
    if plugin := plugins.plugin_in(_traceback(error)):
        start = f"the plug-in {plugin} crashed"
    else:
        # What a plug-in has returned can also fail later, in alnlint's own code.
        start = plugins.with_plugins("internal error") + ", please report it"
    return f"{start}: {describe_exception(error)}; ALNLINT_TRACEBACK=1 shows more"


def is_of_a_plugin(error: BaseException) -> bool:
    return bool(plugins.installed() and plugins.plugin_in(_traceback(error)))


def _traceback(error: BaseException) -> str:
    import traceback

    return "".join(traceback.format_exception(error))
