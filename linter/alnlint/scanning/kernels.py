"""Loops over spans of bytes, compiled by Cython through kernels.pxd.

A span is data[starts[i]:ends[i]]; an absent one is empty. A `members` table has a 1 for each byte
of a class. Callers (spans.py, parsed.py, interner.py) see to it that the arrays fit each other.
"""

from alnlint.scanning import memory

# Typed in kernels.pxd: as literals, these would turn the loops into Python arithmetic.
ALL_BITS = 0xFFFFFFFFFFFFFFFF
TOP_BIT = 0x8000000000000000
HASH_SEED = 0xCBF29CE484222325
HASH_PRIME = 0x9E3779B97F4A7C15
INTEGER_CEILING = 10**18


def locate(
    symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    wanted: memoryview,
    starts: memoryview,
    ends: memoryview,
) -> None:
    """For each `wanted` symbol in turn, the span of its first node in each range, or -1."""
    for item in range(len(firsts)):
        if item + 24 < len(firsts):  # see look_ahead
            memory.prefetch_number(node_starts, firsts[item + 24])
            memory.prefetch_number(node_ends, firsts[item + 24])
        first = firsts[item]
        last = lasts[item]
        for field in range(len(wanted)):
            symbol = wanted[field]
            node = first
            while node < last and symbols[node] != symbol:
                node += 1
            slot = field * len(firsts) + item
            starts[slot] = node_starts[node] if node < last else -1
            ends[slot] = node_ends[node] if node < last else -1


def note_values(
    data: memoryview,
    value_kinds: memoryview,
    width: int,
    kinds: memoryview,
    verdicts: memoryview,
    first_nodes: memoryview,
    starts: memoryview,
    ends: memoryview,
    values: memoryview,
    first: int,
    last: int,
) -> None:
    """Fills in the values of the sound spans from `first` to `last`. See fixed_fields.py.

    `value_kinds` has `width` places for each kind, and `values` a row of all spans for each of
    the first places.
    """
    for item in range(first, last if len(values) else first):
        if verdicts[item] != -1:  # SOUND
            continue
        place, node, slot = kinds[item] * width, first_nodes[item], item
        while value_kinds[place] and slot < len(values):
            if value_kinds[place] == 1:
                values[slot] = _integer(data, starts[node], ends[node])
            elif value_kinds[place] == 2:
                values[slot] = _hash(data, starts[node], ends[node])
            elif value_kinds[place] == 3:
                values[slot] = data[starts[node]]
            else:
                values[slot] = (starts[node] & 0x7FFFFFFF) | (ends[node] & 0x7FFFFFFF) << 32
            place, node, slot = place + 1, node + 1, slot + len(kinds)


def _integer(data: memoryview, start: int, end: int) -> int:
    """Of a span that is all digits. It stops at INTEGER_CEILING."""
    if end - start <= 16 <= end:  # a loop would mispredict its end
        value = _eight_digits(memory.word_at(data, end - 8), min(end - start, 8))
        if end - start > 8:
            value += _eight_digits(memory.word_at(data, end - 16), end - start - 8) * 100_000_000
        return value
    value = 0
    for position in range(start, end):
        value = min(value * 10 + (data[position] & 15), INTEGER_CEILING)
    return value


def _eight_digits(word: int, count: int) -> int:
    """The number in the last `count` bytes. Neighbours are joined in pairs, three times over."""
    digit_bits, low_bytes, low_pairs = 0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF
    word &= digit_bits << (64 - 8 * count)
    word = (word * (1 + (10 << 8)) >> 8) & low_bytes
    word = (word * (1 + (100 << 16)) >> 16) & low_pairs
    return (word & 0xFFFF) * 10_000 + (word >> 32)


def count_nodes(
    symbols: memoryview, firsts: memoryview, lasts: memoryview, wanted: memoryview
) -> int:
    """How many nodes in the ranges have a symbol with a 1 in `wanted`."""
    count = 0
    for item in range(len(firsts)):
        for node in range(firsts[item], lasts[item]):
            count += wanted[symbols[node]]
    return count


def select_nodes(
    symbols: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    wanted: memoryview,
    nodes: memoryview,
    owners: memoryview,
) -> int:
    """Lists the nodes whose symbol has a 1 in `wanted`, each with the index of its range.

    `nodes` and `owners` need one spare entry. Returns how many nodes were listed.
    """
    count = 0
    for item in range(len(firsts)):
        for node in range(firsts[item], lasts[item]):
            nodes[count] = node
            owners[count] = item
            count += wanted[symbols[node]]
    return count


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


def total_nodes(
    data: memoryview,
    symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    offsets: memoryview,
    totals: memoryview,
) -> None:
    """Sum the numbers in each range of nodes, by symbol. The sums stop at INTEGER_CEILING.

    A symbol's sums begin at its offset in `totals`. A node's number is its digits, 18 at most.
    """
    ceiling = INTEGER_CEILING
    for item in range(len(firsts)):
        for node in range(firsts[item], lasts[item]):
            offset = offsets[symbols[node]]
            if offset >= 0:
                value = 0
                for position in range(node_starts[node], node_ends[node]):
                    digit = (data[position] - 48) & 255
                    value = value * 10 + digit if digit <= 9 else value
                value += totals[offset + item]
                totals[offset + item] = min(value, ceiling)


def parse_integers(
    data: memoryview, starts: memoryview, ends: memoryview, values: memoryview
) -> int:
    """Signed decimal values, with or without text around. They stop at INTEGER_CEILING.

    Returns the first span that has a fraction or a second number, or -1 if all went well.
    """
    ceiling = INTEGER_CEILING
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 1)
        value = 0
        start = starts[item]
        end = ends[item]
        if 0 < end - start <= 18 and 48 <= data[start] <= 57 and 48 <= data[end - 1] <= 57:
            seen = 0
            for position in range(start, end):
                digit = data[position] ^ 48
                seen |= digit + 6  # stays below 16 as long as all are digits
                value = value * 10 + digit
            if seen >= 16:
                return item
            values[item] = value
            continue
        negative = False
        after_digits = -1
        for position in range(start, end):
            digit = data[position] - 48
            if 0 <= digit <= 9:
                before = data[position - 1] if position > start else 0
                if before == 46 or 0 <= after_digits < position:  # 46 is a decimal point
                    return item
                negative |= before == 45  # a minus sign
                after_digits = position + 1
                if value < ceiling:
                    value = value * 10 + digit
        value = min(value, ceiling)
        signed_value = value
        values[item] = -signed_value if negative else signed_value
    return -1


def find_line_ends(data: memoryview, offset: int, found: memoryview) -> int:
    """Writes where the line ends are, counted from `offset`, and returns how many it wrote.

    It stops when `found` has no more room.
    """
    position = count = 0
    while position + 64 <= len(data) and count + 64 <= len(found):
        bits = memory.bits_between(data, position, 10, 10)
        # Most windows have no line end or one, and a test for which would often be mispredicted.
        found[count] = offset + position + memory.lowest_bit(bits | TOP_BIT)
        count += bits != 0
        bits &= bits - 1
        while bits:
            found[count] = offset + position + memory.lowest_bit(bits)
            count += 1
            bits &= bits - 1
        position += 64
    while position < len(data) and count < len(found):
        found[count] = offset + position
        count += data[position] == 10
        position += 1
    return count


def count_byte(
    data: memoryview, starts: memoryview, ends: memoryview, byte: int, counts: memoryview
) -> None:
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 256)
        count = 0
        start = starts[item]
        while start < ends[item]:
            stop = min(start + 240, ends[item])
            few = 0  # fits a byte, so that the compiler can add sixteen at once
            for position in range(start, stop):
                few += data[position] == byte
            count += few
            start = stop
        counts[item] = count


def find_member(
    data: memoryview,
    starts: memoryview,
    ends: memoryview,
    members: memoryview,
    others: memoryview,
    found: memoryview,
) -> None:
    """The offset of the first member in each span, or -1. `others` is the set of the rest."""
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 256)
        position = starts[item]
        end = ends[item]
        while position < end and not members[data[position]]:
            position = memory.end_of_run(data, position + 1, end, others, 0)
        found[item] = position - starts[item] if position < end else -1


def find_mismatch(
    data: memoryview,
    starts: memoryview,
    ends: memoryview,
    other_starts: memoryview,
    other_ends: memoryview,
    byte: int,
    wildcard: int,
    found: memoryview,
) -> None:
    """The first offset at which just one of two spans has `byte`, or -1.

    A `wildcard` in the first span goes with anything.
    """
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 256)
        memory.look_ahead(data, other_starts, item, 256)
        start = starts[item]
        other = other_starts[item]
        length = min(ends[item] - start, other_ends[item] - other)
        found[item] = -1
        differs = 0  # a loop with no way out can be vectorised
        for offset in range(length):
            differs |= (data[start + offset] == byte) ^ (data[other + offset] == byte)
        for offset in range(length if differs else 0):
            own = data[start + offset]
            if (own == byte) != (data[other + offset] == byte) and own != wildcard:
                found[item] = offset
                break


def hash_spans(data: memoryview, starts: memoryview, ends: memoryview, hashes: memoryview) -> None:
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 128)
        hashes[item] = _hash(data, starts[item], ends[item])


def _hash(data: memoryview, start: int, end: int) -> int:
    value = ((HASH_SEED + (end - start)) * HASH_PRIME) & ALL_BITS
    if end - start < 8:
        word = 0
        for position in range(start, end):
            word = (word << 8) | data[position]
        return _stirred(value ^ word)
    # With three words a round, most names take one. The last word is read again if need be.
    for position in range(start, end, 24):
        for offset in range(0, 24, 8):
            word = memory.word_at(data, min(position + offset, end - 8))
            # Stirred once, its last byte changes just two bytes, which the next word can undo.
            value = _stirred(_stirred(value ^ word))
    return value


def _stirred(value: int) -> int:
    """Distinct values stay distinct, and each of their bits affects the others."""
    value = (value * HASH_PRIME) & ALL_BITS
    return value ^ (value >> 32)


def polynomial_hashes(
    data: memoryview, starts: memoryview, ends: memoryview, base: int, hashes: memoryview
) -> None:
    for item in range(len(starts)):
        value = 0
        for position in range(ends[item] - 1, starts[item] - 1, -1):
            value = (value * base + data[position]) & ALL_BITS
        hashes[item] = value


def find_shared_column(
    data: memoryview,
    starts: memoryview,
    firsts: memoryview,
    lasts: memoryview,
    widths: memoryview,
    byte: int,
    others: memoryview,
    found: memoryview,
) -> None:
    """For each range of equally wide spans, the first column that is `byte` in all, or -1.

    `others` is the set of all other bytes.
    """
    for group in range(len(firsts)):
        found[group] = -1
        if group + 4 < len(firsts):  # see look_ahead
            for item in range(firsts[group + 4], min(firsts[group + 4] + 3, lasts[group + 4])):
                for column in range(0, 192, 64):
                    memory.prefetch(data, starts[item] + column)
        top = starts[firsts[group]]
        width = widths[group]
        last = lasts[group]
        column = 0
        while column < width:
            if data[top + column] != byte:
                column = memory.end_of_run(data, top + column + 1, top + width, others, 0) - top
                continue
            item = firsts[group] + 1
            while item < last and data[starts[item] + column] == byte:
                item += 1
            if item == last:
                found[group] = column
                break
            column += 1


def count_columns(
    data: memoryview,
    starts: memoryview,
    heights: memoryview,
    widths: memoryview,
    low: int,
    high: int,
    few: memoryview,
    counts: memoryview,
) -> None:
    """Count the bytes from `low` to `high` in each column of each grid.

    The rows of the grids begin at `starts`. `few` is scratch space of bytes, as wide as the widest
    grid and sixteen more, so that sixteen columns are counted at once.
    """
    reach = high - low
    item = done = 0
    for grid in range(len(heights)):
        width = widths[grid]
        padded = (width + 15) & ~15
        for row in range(heights[grid]):
            start = starts[item + row]
            for column in range(padded if start + padded <= len(data) else width):
                above = (data[start + column] - low) & 255
                few[column] += above <= reach
            if row & 127 == 127 or row == heights[grid] - 1:
                for column in range(width):
                    counts[done + column] += few[column]
                for column in range(padded):
                    few[column] = 0
        item += heights[grid]
        done += width


def stir(values: memoryview, stirred: memoryview) -> None:
    for item in range(len(values)):
        stirred[item] = _stirred(values[item])


def intern(
    keys: memoryview,
    slots: memoryview,
    known: memoryview,
    count: int,
    numbers: memoryview,
    firsts: memoryview,
) -> int:
    """Number the keys in order of first sight, by open addressing. Returns the new count.

    `firsts` gets the index at which each new key first occurs.
    """
    mask, before = len(slots) - 1, count
    for item in range(len(keys)):
        key = keys[item]
        slot = _stirred(key) & mask
        while slots[slot] and known[slots[slot] - 1] != key:
            slot = (slot + 1) & mask
        if not slots[slot]:
            known[count] = key
            firsts[count - before] = item
            count += 1
            slots[slot] = count
        numbers[item] = slots[slot] - 1
    return count


def copy_ranges(
    data: memoryview, starts: memoryview, lengths: memoryview, target: memoryview, at: memoryview
) -> None:
    for item in range(len(starts)):
        if lengths[item] > 0:
            memory.copy_bytes(data, starts[item], target, at[item], lengths[item])
