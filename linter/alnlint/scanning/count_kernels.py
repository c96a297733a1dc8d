"""The loops of framework/counting.py, compiled by Cython through count_kernels.pxd.

As in kernels.py, a span is data[starts[i]:ends[i]], and the caller sees to it that arrays fit.
"""

from alnlint.scanning import memory


def _is_base(lower: int) -> int:
    """1 unless the byte, which is in lower case, is `-`, `.`, `~` or `n`."""
    return (lower != 45) & (lower != 46) & (lower != 126) & (lower != 110)


def count_bases(data: memoryview, starts: memoryview, ends: memoryview, counts: memoryview) -> None:
    for item in range(len(starts)):
        memory.look_ahead(data, starts, item, 128)
        count = 0
        start = starts[item]
        while start < ends[item]:
            size = min(240, ends[item] - start)
            few = lane = 0  # they fit a byte, so that the compiler can add sixteen at once
            for offset in range(_padded(data, start, size)):
                few += _is_base(data[start + offset] | 32) & (lane < size)
                lane += 1  # noqa: SIM113
            count += few
            start += size
        counts[item] = count


def _padded(data: memoryview, start: int, size: int) -> int:
    """Reading on to a multiple of sixteen spares a short row the slow end of a vector loop."""
    return (size + 15) & ~15 if start + size + 15 <= len(data) else size


def compare_rows(
    data: memoryview,
    starts: memoryview,
    firsts: memoryview,
    heights: memoryview,
    tops: memoryview,
    columns: memoryview,
    widths: memoryview,
    marks: memoryview,
    aligned: memoryview,
    identical: memoryview,
) -> None:
    """Holds some columns of each group of rows against the row that begins at its `top`.

    Counts the bases there that stand over a base of any of the group's rows, and over the same
    base. The rows begin at starts[first : first + height]. `marks` is 240 bytes of zeros.
    """
    for item in range(len(firsts)):
        aligned[item] = identical[item] = 0
        last = firsts[item] + heights[item] - 1
        column = columns[item]
        while column < columns[item] + widths[item]:
            size = min(240, columns[item] + widths[item] - column)
            top = tops[item] + column
            for row in range(firsts[item], last):  # these leave 1 for a base, and 2 for the same
                start = starts[row] + column
                for offset in range(size):
                    own = data[start + offset] | 32
                    lower = data[top + offset] | 32
                    marks[offset] |= _is_base(own) | (own == lower) << 1
            start = starts[last] + column
            over_base = over_same = lane = 0
            for offset in range(_padded(data, max(start, top), size)):
                own = data[start + offset] | 32
                lower = data[top + offset] | 32
                counts = _is_base(lower) & (lane < size)
                over_base += counts & (_is_base(own) | marks[offset])
                over_same += counts & ((own == lower) | (marks[offset] > 1))
                lane += 1  # noqa: SIM113
            for offset in range(size if heights[item] > 1 else 0):
                marks[offset] = 0
            aligned[item] += over_base
            identical[item] += over_same
            column += size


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
    item = done = 0
    for grid in range(len(heights)):
        height = heights[grid]
        width = widths[grid]
        row = 0
        while row < height:
            stop = min(row + 256, height)  # so many rows stay in the processor's cache
            for column in range(width):
                at = done + column * height
                for near in range(row, stop):
                    target[at + near] = data[starts[item + near] + column]
            row = stop
        item += height
        done += height * width
