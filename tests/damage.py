"""Strategies for files that are nearly right."""

from hypothesis import strategies as st

from helpers import SAMPLES

_PIECES = [
    *(bytes([byte]) for byte in b" \t\n\r-+.,:;()[]/=#>\"'<^019aceiqsACNS~*\x00\x1b\x7f\xe9\xa0"),
    *(b"//\n", b"\nDATA\n", b"\nSEQ ", b"\na\n", b"\n\n", b"..", b"join(", b"9" * 19, b"9" * 18),
    *(
        "é\u00a0\u2013".encode(),
        b"\n##eof\n",
        b"\n# alnlint: ignore\n",
        b" G:5-9",
        b" D:1A/",
        b"\n>",
    ),
]


@st.composite
def damaged(draw, data, most_edits=4):
    """Bytes inserted, deleted or replaced, and lines dropped, doubled or moved."""
    for _ in range(draw(st.integers(0, most_edits))):
        lines = data.split(b"\n")
        source, target = (draw(st.integers(0, len(lines) - 1)) for _ in range(2))
        how = draw(st.sampled_from(["bytes", "bytes", "bytes", "drop", "copy", "move"]))
        if how == "bytes":
            line = lines[source]
            start = draw(st.integers(0, len(line)))
            new = draw(st.sampled_from([b"", b"", *_PIECES]))
            lines[source] = (
                line[:start] + new + line[start + draw(st.sampled_from([0, 1, 1, 3, 99])) :]
            )
        else:
            line = lines[source] if how == "copy" else lines.pop(source)
            lines[target:target] = [] if how == "drop" else [line]
        data = b"\n".join(lines)
    return data


@st.composite
def damaged_samples(draw, most_edits=4):
    format, data = SAMPLES[draw(st.sampled_from(sorted(SAMPLES)))]
    return format, draw(damaged(data, most_edits))
