"""For the rules about readers that choose a decompressor by a file's name."""

from collections.abc import Iterator

from alnlint.findings import WHOLE_FILE, Finding
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.codecs import split_suffix


def compression_other_than(stored: StoredFile, *suffixes: str) -> Iterator[Finding]:
    """A finding unless the file is plain, or has one of these suffixes and content to match."""
    codec, suffix = stored.saved.codec, split_suffix(stored.source.path)[1]
    is_known = codec and suffix in codec.suffixes and suffix in suffixes
    if stored.source.has_own_name and (codec or suffix) and not is_known:
        content = f"{codec.name} data" if codec else "plain text"
        name = f"named {suffix}" if suffix else "with no suffix that says so"
        yield Finding(WHOLE_FILE, f"the file is {content} {name}")
