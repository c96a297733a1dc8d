cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memchr, memcpy

cdef extern from *:
    """
    #ifdef __GNUC__
    #define alnlint_prefetch(address) __builtin_prefetch(address)
    #else
    #define alnlint_prefetch(address) ((void)0)
    #endif
    """
    void alnlint_prefetch(const void *address) noexcept

cdef inline void prefetch(const uint8_t[::1] data, Py_ssize_t index) noexcept:
    with cython.boundscheck(False):
        alnlint_prefetch(&data[index])

cdef inline uint64_t word_at(const uint8_t[::1] data, Py_ssize_t position) except? 1:
    cdef uint64_t word
    memcpy(&word, &data[position + 7] - 7, 8)  # by its last byte, for the build that checks bounds
    return word

cdef inline Py_ssize_t find_byte(const uint8_t[::1] data, uint8_t byte, Py_ssize_t start) noexcept:
    if start >= data.shape[0]:
        return -1
    cdef const uint8_t *found = <const uint8_t *>memchr(&data[start], byte, data.shape[0] - start)
    return found - &data[0] if found else -1

cdef inline int copy_bytes(
    const uint8_t[::1] data, Py_ssize_t start, uint8_t[::1] target, Py_ssize_t offset,
    Py_ssize_t count,
) except -1:
    cdef Py_ssize_t last = count - 1
    memcpy(&target[offset + last] - last, &data[start + last] - last, count)
    return 0
