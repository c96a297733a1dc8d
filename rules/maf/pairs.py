"""Messages for the lines that consist of key=value pairs."""

from alnlint.framework import Finding, Parsed, explain, quote


def explain_pairs(lines: Parsed, index: int) -> Finding:
    last, stop = lines.last_node(index), int(lines.stops[index])
    if last and last.name == "KEY" and last.end == stop and lines.source.data[stop] in b" \t\n":
        found = quote(bytes(lines.source.data[last.start : last.end]))
        place = lines.source.place(int(lines.row[index]), last.start, last.end)
        return Finding(place, f"expected key=value, found {found}")
    finding = explain(lines, index)
    if (
        lines.source.data[stop : stop + 2] in (b" =", b"\t=")
        or lines.source.data[stop - 1 : stop + 1] == b"= "
    ):
        return finding._replace(help="write key=value with no blank around the '='")
    return finding
