cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from alnlint.scanning cimport memory

ctypedef const uint8_t[::1] Bytes
ctypedef const int64_t[::1] Ints
ctypedef int64_t[::1] IntsOut

@cython.locals(past_dash=uint8_t)
cdef inline uint8_t _is_base(uint8_t lower) noexcept

cdef inline Py_ssize_t _padded(const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t size) noexcept

@cython.locals(
    row=Py_ssize_t, start=Py_ssize_t, offset=Py_ssize_t, size=uint8_t, few=uint8_t, lane=uint8_t
)
cpdef void count_bases(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    const int64_t[::1] species, int64_t[::1] totals,
)

@cython.locals(row=Py_ssize_t, before=Py_ssize_t)
cpdef void link_paralogs(
    const int64_t[::1] blocks, const int64_t[::1] species, int64_t[::1] latest,
    int64_t[::1] following, uint8_t[::1] is_first, int64_t[::1] totals,
)

@cython.locals(
    aligned=int64_t, identical=int64_t, row=Py_ssize_t, start=Py_ssize_t, offset=Py_ssize_t,
    size=uint8_t, own=uint8_t, lower=uint8_t, lane=uint8_t, counts=uint8_t, over_base=uint8_t,
    over_same=uint8_t,
)
cdef inline (int64_t, int64_t) _compare(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] following,
    Py_ssize_t first, Py_ssize_t top, Py_ssize_t column, Py_ssize_t stop, uint8_t[::1] marks,
) noexcept

@cython.locals(
    count=Py_ssize_t, first_of_window=Py_ssize_t, piece=Py_ssize_t, row=Py_ssize_t,
    cell=Py_ssize_t, top=Py_ssize_t, column=Py_ssize_t, stop=Py_ssize_t, end=int64_t,
    aligned=int64_t, identical=int64_t,
    starts=Ints, species=Ints, lines=Ints, following=Ints, is_first=Bytes, opens_window=Bytes,
    firsts=Ints, lasts=Ints, tops=Ints, columns=Ints, stops=Ints, ends=Ints,
    cell_pieces=IntsOut, cell_species=IntsOut, cell_aligned=IntsOut, cell_identical=IntsOut,
    cell_ends=IntsOut, cell_lines=IntsOut,
)
cpdef Py_ssize_t compare_rows(
    const uint8_t[::1] data, rows, pieces, cells, int64_t[::1] latest, uint8_t[::1] marks
) except -1

@cython.locals(item=Py_ssize_t, position=Py_ssize_t, passed=int64_t)
cpdef void pass_residues(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] counts,
    int64_t[::1] columns,
)

@cython.locals(
    first=Py_ssize_t, done=Py_ssize_t, grid=Py_ssize_t, height=Py_ssize_t, width=Py_ssize_t,
    row=Py_ssize_t, column=Py_ssize_t, band=Py_ssize_t, left=Py_ssize_t, top=Py_ssize_t,
    at=Py_ssize_t,
)
cpdef void transpose(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] heights,
    const int64_t[::1] widths, uint8_t[::1] target,
)

@cython.locals(
    a=uint64_t, b=uint64_t, c=uint64_t, d=uint64_t, e=uint64_t, f=uint64_t, g=uint64_t, h=uint64_t
)
cdef inline void _transpose_tile(
    const uint8_t[::1] data, const int64_t[::1] starts, Py_ssize_t row, Py_ssize_t column,
    uint8_t[::1] target, Py_ssize_t at, Py_ssize_t height,
) noexcept

cdef inline uint64_t _word(
    const uint8_t[::1] data, const int64_t[::1] starts, Py_ssize_t row, Py_ssize_t column
) noexcept

@cython.locals(all_bits=uint64_t, one=uint64_t, difference=uint64_t)
cdef inline (uint64_t, uint64_t) _swap(uint64_t upper, uint64_t lower, int bits) noexcept

cdef inline void _put_swapped(
    uint64_t upper, uint64_t lower, uint8_t[::1] target, Py_ssize_t at, Py_ssize_t height
) noexcept
