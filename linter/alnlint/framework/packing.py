"""For the rules about readers that choose a decompressor by a file's name."""

import os
import shlex
from collections.abc import Iterator

from alnlint.findings import WHOLE_FILE, Finding
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.codecs import Codec, split_suffix

_PROGRAMS = {"gzip": "gzip", "bgzip": "gzip", "bz2": "bzip2", "xz": "xz", "zstd": "zstd"}


def compression_other_than(stored: StoredFile, *suffixes: str) -> Iterator[Finding]:
    """A finding unless a reader that unpacks just these suffixes, in this case, gets the text."""
    codec, path = stored.saved.codec, stored.source.path
    suffix = path.removeprefix(split_suffix(path)[0])
    is_unpacked = suffix in suffixes
    is_read = is_unpacked and suffix in codec.suffixes if codec else not is_unpacked
    if stored.source.has_own_name and not is_read:
        content = f"{codec.name} data" if codec else "plain text"
        name = f"named {suffix}" if suffix else "with no suffix that says so"
        yield Finding(WHOLE_FILE, f"the file is {content} {name}", _remedy(path, codec))


def _remedy(path: str, codec: Codec | None) -> str:
    plain = split_suffix(path)[0]
    if plain == path:
        plain = os.path.join(os.path.dirname(path), "plain-" + os.path.basename(path))
    files = f"< {shlex.quote(path)} > {shlex.quote(plain)}"
    return f"unpack it: {_PROGRAMS[codec.name]} -dc {files}" if codec else "rename it"
