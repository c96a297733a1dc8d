"""The loops of framework/counting.py, compiled by Cython through count_kernels.pxd.

As in kernels.py, a span is data[starts[i]:ends[i]], and the caller sees to it that arrays fit.
"""

from alnlint.scanning import memory


def _is_base(lower: int) -> int:
    """1 unless the byte, which is in lower case, is `-`, `.`, `~` or `n`."""
    past_dash = (lower - 45) & 255  # `.` follows `-`, and `n` differs from `~` in one bit
    return (past_dash > 1) & (lower | 16 != 126)


def _padded(data: memoryview, start: int, size: int) -> int:
    """Reading on to a multiple of sixteen spares a short row the slow end of a vector loop."""
    return (size + 15) & ~15 if start + size + 15 <= len(data) else size


def count_bases(
    data: memoryview, starts: memoryview, ends: memoryview, species: memoryview, totals: memoryview
) -> None:
    """Adds the bases of each row to the total of its species."""
    for row in range(len(starts)):
        memory.look_ahead(data, starts, row, 128)
        start = starts[row]
        while start < ends[row]:
            size = min(240, ends[row] - start)
            few = lane = 0  # they fit a byte, so that the compiler can add sixteen at once
            for offset in range(_padded(data, start, size)):
                few += _is_base(data[start + offset] | 32) & (lane < size)
                lane += 1  # noqa: SIM113
            totals[species[row]] += few
            start += size


def link_paralogs(
    blocks: memoryview,
    species: memoryview,
    latest: memoryview,
    following: memoryview,
    is_first: memoryview,
    totals: memoryview,
) -> None:
    """For each row, the next of its species in its block, or -1, and whether it is the first.

    `totals` counts the blocks of each species. `latest` is scratch space, with -1 for each.
    """
    for row in range(len(blocks)):
        before = latest[species[row]]
        latest[species[row]], following[row] = row, -1
        is_first[row] = before < 0 or blocks[before] != blocks[row]
        if is_first[row]:
            totals[species[row]] += 1
        else:
            following[before] = row


def _compare(
    data: memoryview,
    starts: memoryview,
    following: memoryview,
    first: int,
    top: int,
    column: int,
    stop: int,
    marks: memoryview,
) -> tuple[int, int]:
    """Holds some columns of a row and its paralogs against the row that begins at `top`.

    Counts the bases there that stand over a base of any of those rows, and over the same base.
    """
    aligned = identical = 0
    while column < stop:
        size, row = min(240, stop - column), first
        while following[row] >= 0:  # all but the last leave 1 for a base, and 2 for the same
            start = starts[row] + column
            for offset in range(size):
                own = data[start + offset] | 32
                lower = data[top + column + offset] | 32
                marks[offset] |= _is_base(own) | (own == lower) << 1
            row = following[row]
        start = starts[row] + column
        over_base = over_same = lane = 0
        for offset in range(_padded(data, max(start, top + column), size)):
            own = data[start + offset] | 32
            lower = data[top + column + offset] | 32
            counts = _is_base(lower) & (lane < size)
            over_base += counts & (_is_base(own) | marks[offset])
            over_same += counts & ((own == lower) | (marks[offset] > 1))
            lane += 1  # noqa: SIM113
        for offset in range(size if row != first else 0):
            marks[offset] = 0
        aligned += over_base
        identical += over_same
        column += size
    return aligned, identical


def compare_rows(
    data: memoryview,
    rows: tuple[memoryview, ...],
    pieces: tuple[memoryview, ...],
    cells: tuple[memoryview, ...],
    latest: memoryview,
    marks: memoryview,
) -> int:
    """Adds up what each species has over each piece of a reference row. Returns the cells used.

    Pieces that follow each other in one window share a cell for each species. `latest` is scratch
    space, with -1 for each species, and `marks` is 240 bytes of zeros.
    """
    starts, species, lines, following, is_first = rows
    opens_window, firsts, lasts, tops, columns, stops, ends = pieces
    cell_pieces, cell_species, cell_aligned, cell_identical, cell_ends, cell_lines = cells
    count = first_of_window = 0
    for piece in range(len(firsts)):
        first_of_window = count if opens_window[piece] else first_of_window
        top, column, stop, end = tops[piece], columns[piece], stops[piece], ends[piece]
        for row in range(firsts[piece], lasts[piece]):
            memory.look_ahead(data, starts, row, 128)
            if not is_first[row]:
                continue
            cell = latest[species[row]]
            if cell < first_of_window:
                cell = latest[species[row]] = count
                cell_pieces[cell], cell_species[cell] = piece, species[row]
                cell_aligned[cell] = cell_identical[cell] = cell_ends[cell] = cell_lines[cell] = 0
                count += 1
            aligned, identical = _compare(data, starts, following, row, top, column, stop, marks)
            cell_aligned[cell] += aligned
            cell_identical[cell] += identical
            if aligned and end >= cell_ends[cell]:
                cell_ends[cell], cell_lines[cell] = end, lines[row]
    return count


def pass_residues(
    data: memoryview, starts: memoryview, counts: memoryview, columns: memoryview
) -> None:
    """The offset in each row after so many bytes that are not `-` or `.`, which it must have.

    Where a row is asked about several times running, its counts ascend.
    """
    position = passed = 0
    for item in range(len(starts)):
        if item == 0 or starts[item] != starts[item - 1]:
            position = starts[item]
            passed = 0
        while passed < counts[item]:
            passed += (data[position] != 45) & (data[position] != 46)
            position += 1
        columns[item] = position - starts[item]


def transpose(
    data: memoryview,
    starts: memoryview,
    heights: memoryview,
    widths: memoryview,
    target: memoryview,
) -> None:
    """Writes the columns of each grid one after another. The grids' rows begin at `starts`."""
    first = done = 0
    for grid in range(len(heights)):
        height = heights[grid]
        width = widths[grid]
        if height < 8 or width < 8:
            for column in range(width):
                for row in range(height):
                    target[done + column * height + row] = data[starts[first + row] + column]
        else:
            for band in range(0, height, 256):  # so many rows stay in the processor's cache
                for column in range(0, width, 8):
                    left = min(column, width - 8)  # the last tile may overlap the one before
                    for row in range(band, min(band + 256, height), 8):
                        top = min(row, height - 8)
                        at = done + left * height + top
                        _transpose_tile(data, starts, first + top, left, target, at, height)
        first += height
        done += height * width


def _transpose_tile(
    data: memoryview,
    starts: memoryview,
    row: int,
    column: int,
    target: memoryview,
    at: int,
    height: int,
) -> None:
    """Eight rows of eight bytes swap corners: in squares of two bytes, of four, and of eight."""
    a, b = _swap(_word(data, starts, row, column), _word(data, starts, row + 1, column), 8)
    c, d = _swap(_word(data, starts, row + 2, column), _word(data, starts, row + 3, column), 8)
    e, f = _swap(_word(data, starts, row + 4, column), _word(data, starts, row + 5, column), 8)
    g, h = _swap(_word(data, starts, row + 6, column), _word(data, starts, row + 7, column), 8)
    a, c = _swap(a, c, 16)
    b, d = _swap(b, d, 16)
    e, g = _swap(e, g, 16)
    f, h = _swap(f, h, 16)
    _put_swapped(a, e, target, at, height)
    _put_swapped(b, f, target, at + height, height)
    _put_swapped(c, g, target, at + 2 * height, height)
    _put_swapped(d, h, target, at + 3 * height, height)


def _word(data: memoryview, starts: memoryview, row: int, column: int) -> int:
    return memory.word_at(data, starts[row] + column)


def _swap(upper: int, lower: int, bits: int) -> tuple[int, int]:
    """Exchanges the odd groups of so many bits in `upper` with the even ones in `lower`."""
    all_bits, one = 0xFFFFFFFFFFFFFFFF, 1
    difference = ((upper >> bits) ^ lower) & all_bits // ((one << bits) + 1)
    return upper ^ (difference << bits), lower ^ difference


def _put_swapped(upper: int, lower: int, target: memoryview, at: int, height: int) -> None:
    upper, lower = _swap(upper, lower, 32)
    memory.put_word(target, at, upper)
    memory.put_word(target, at + 4 * height, lower)
