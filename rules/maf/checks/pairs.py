"""Messages for the lines that consist of key=value pairs."""

from alnlint.framework import Finding, Parsed, explain, quote

from ..format import GRAMMAR


def explain_pairs(lines: Parsed, index: int) -> Finding:
    line, last = lines.take(slice(index, index + 1)), lines.last_node(index)
    fault = GRAMMAR.parse(line.part(line.stops - 1, line.end), "pair_fault")
    if last and last.name == "KEY" and last.end == line.stops[0] and fault.sound[0]:
        found = quote(bytes(lines.source.data[last.start : last.end]))
        place = lines.source.place(int(line.row[0]), last.start, last.end)
        return Finding(place, f"expected key=value, found {found}")
    finding = explain(lines, index)
    if fault["BLANK_AT_EQUALS"].present[0]:
        return finding._replace(help="write key=value with no blank around the '='")
    return finding
