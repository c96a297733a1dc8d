cimport cython
from libc.stdint cimport int64_t, uint8_t

from alnlint.scanning cimport memory

cdef uint8_t _is_base(uint8_t lower) noexcept

cdef Py_ssize_t _padded(const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t size) noexcept

@cython.locals(
    item=Py_ssize_t, start=Py_ssize_t, offset=Py_ssize_t, count=int64_t, size=uint8_t, few=uint8_t,
    lane=uint8_t,
)
cpdef void count_bases(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    int64_t[::1] counts,
)

@cython.locals(
    item=Py_ssize_t, last=Py_ssize_t, column=Py_ssize_t, top=Py_ssize_t, row=Py_ssize_t,
    start=Py_ssize_t, offset=Py_ssize_t, size=uint8_t, own=uint8_t, lower=uint8_t, lane=uint8_t,
    counts=uint8_t, over_base=uint8_t, over_same=uint8_t,
)
cpdef void compare_rows(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] firsts,
    const int64_t[::1] heights, const int64_t[::1] tops, const int64_t[::1] columns,
    const int64_t[::1] widths, uint8_t[::1] marks, int64_t[::1] aligned, int64_t[::1] identical,
)

@cython.locals(item=Py_ssize_t, position=Py_ssize_t, passed=int64_t)
cpdef void pass_residues(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] counts,
    int64_t[::1] columns,
)

@cython.locals(
    item=Py_ssize_t, done=Py_ssize_t, grid=Py_ssize_t, height=Py_ssize_t, width=Py_ssize_t,
    row=Py_ssize_t, stop=Py_ssize_t, column=Py_ssize_t, at=Py_ssize_t, near=Py_ssize_t,
)
cpdef void transpose(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] heights,
    const int64_t[::1] widths, uint8_t[::1] target,
)
