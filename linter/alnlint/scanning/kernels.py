"""Loops over spans of bytes, compiled by Cython through kernels.pxd.

A span is data[starts[i]:ends[i]]; an absent one is empty. A `members` table has a 1 for each byte
of a class. Callers (spans.py, parsed.py, interner.py) see to it that the arrays fit each other.
"""

# Typed in kernels.pxd: as literals, these would turn the loops into Python arithmetic.
ALL_BITS = 0xFFFFFFFFFFFFFFFF
HASH_SEED = 0xCBF29CE484222325
HASH_PRIME = 0x9E3779B97F4A7C15
INTEGER_CEILING = 10**18


def locate(
    symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    wanted: int,
    starts: memoryview,
    ends: memoryview,
) -> None:
    """The span of the first `wanted` node in each range of nodes, or -1."""
    for item in range(len(firsts)):
        starts[item] = -1
        ends[item] = -1
        for node in range(firsts[item], lasts[item]):
            if symbols[node] == wanted:
                starts[item] = node_starts[node]
                ends[item] = node_ends[node]
                break


def weigh_nodes(
    symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    per_node: memoryview,
    per_byte: memoryview,
    totals: memoryview,
) -> None:
    """Sum, over each range of nodes, a weight for each node and one for each of its bytes."""
    for item in range(len(firsts)):
        total = 0
        for node in range(firsts[item], lasts[item]):
            symbol = symbols[node]
            total += per_node[symbol] + per_byte[symbol] * (node_ends[node] - node_starts[node])
        totals[item] = total


def parse_integers(
    data: memoryview, starts: memoryview, ends: memoryview, values: memoryview
) -> None:
    """Signed decimal values. Magnitudes stop at INTEGER_CEILING, so that none can wrap."""
    for item in range(len(starts)):
        value = 0
        negative = False
        for position in range(starts[item], ends[item]):
            byte = data[position]
            if 48 <= byte <= 57:
                value = min(value * 10 + byte - 48, INTEGER_CEILING)
            elif byte == 45:
                negative = True
        signed_value = value
        values[item] = -signed_value if negative else signed_value


def count_byte(
    data: memoryview, starts: memoryview, ends: memoryview, byte: int, counts: memoryview
) -> None:
    for item in range(len(starts)):
        count = 0
        for position in range(starts[item], ends[item]):
            count += data[position] == byte
        counts[item] = count


def find_member(
    data: memoryview, starts: memoryview, ends: memoryview, members: memoryview, found: memoryview
) -> None:
    """The offset of the first member in each span, or -1."""
    for item in range(len(starts)):
        position = starts[item]
        end = ends[item]
        while position + 4 <= end and not (
            members[data[position]]
            | members[data[position + 1]]
            | members[data[position + 2]]
            | members[data[position + 3]]
        ):
            position += 4
        while position < end and not members[data[position]]:
            position += 1
        found[item] = position - starts[item] if position < end else -1


def find_mismatch(
    data: memoryview,
    starts: memoryview,
    ends: memoryview,
    other_starts: memoryview,
    other_ends: memoryview,
    classes: memoryview,
    other_classes: memoryview,
    found: memoryview,
) -> None:
    """The first offset at which two spans' bytes share no class bit, or -1."""
    for item in range(len(starts)):
        start = starts[item]
        other = other_starts[item]
        length = min(ends[item] - start, other_ends[item] - other)
        offset = 0
        while (
            offset < length and classes[data[start + offset]] & other_classes[data[other + offset]]
        ):
            offset += 1
        found[item] = offset if offset < length else -1


def hash_spans(data: memoryview, starts: memoryview, ends: memoryview, hashes: memoryview) -> None:
    for item in range(len(starts)):
        value = HASH_SEED
        position = starts[item]
        end = ends[item]
        while position < end:
            word = 1
            stop = min(position + 7, end)
            while position < stop:
                word = (word << 8) | data[position]
                position += 1
            value = ((value ^ word) * HASH_PRIME) & ALL_BITS
            value ^= value >> 32
        hashes[item] = value


def find_shared_column(
    data: memoryview,
    starts: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    widths: memoryview,
    byte: int,
    found: memoryview,
) -> None:
    """For each range of equally wide spans, the first column that is `byte` in all, or -1."""
    for group in range(len(firsts)):
        found[group] = -1
        top = starts[firsts[group]]
        last = lasts[group]
        for column in range(widths[group]):
            if data[top + column] == byte:
                item = firsts[group] + 1
                while item < last and data[starts[item] + column] == byte:
                    item += 1
                if item == last:
                    found[group] = column
                    break


def count_columns(
    data: memoryview,
    starts: memoryview,
    ends: memoryview,
    skipped: memoryview,
    weights: memoryview,
    counts: memoryview,
) -> None:
    """Add up the bytes' weights in each column of the spans. Skipped bytes take no column."""
    width = len(counts)
    for item in range(len(starts)):
        position = starts[item]
        end = ends[item]
        column = 0
        while position < end and column < width:
            byte = data[position]
            counts[column] += weights[byte]
            column += 1 - skipped[byte]
            position += 1


def intern(
    hashes: memoryview, slots: memoryview, known: memoryview, count: int, ids: memoryview
) -> int:
    """Number the hashes in order of first sight, by open addressing. Returns the new count."""
    mask = len(slots) - 1
    for item in range(len(hashes)):
        value = hashes[item]
        slot = (value >> 20) & mask
        while slots[slot] and known[slots[slot] - 1] != value:
            slot = (slot + 1) & mask
        if not slots[slot]:
            known[count] = value
            count += 1
            slots[slot] = count
        ids[item] = slots[slot] - 1
    return count
