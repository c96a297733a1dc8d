"""For the rules about readers that choose a decompressor by a file's name."""

from collections.abc import Iterator

from alnlint.findings import WHOLE_FILE, Finding
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.codecs import split_suffix


def compression_other_than(stored: StoredFile, *suffixes: str) -> Iterator[Finding]:
    """A finding unless a reader that unpacks just these suffixes, in this case, gets the text."""
    codec, path = stored.saved.codec, stored.source.path
    suffix = path.removeprefix(split_suffix(path)[0])
    is_unpacked = suffix in suffixes
    is_read = is_unpacked and suffix in codec.suffixes if codec else not is_unpacked
    if stored.source.has_own_name and not is_read:
        content = f"{codec.name} data" if codec else "plain text"
        name = f"named {suffix}" if suffix else "with no suffix that says so"
        yield Finding(WHOLE_FILE, f"the file is {content} {name}")
