cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memchr, memcpy

cdef extern from *:
    """
    #include <stdint.h>

    #ifdef __GNUC__
    #define alnlint_prefetch(address) __builtin_prefetch(address)
    #else
    #define alnlint_prefetch(address) ((void)0)
    #endif

    /* How many of sixteen bytes lie in one of four ranges before the first that does not. */
    #if defined(__SSE2__) && defined(__GNUC__)
    #include <emmintrin.h>
    static inline int alnlint_run_length(const uint8_t *bytes, const uint8_t *ranges) {
        const __m128i *limits = (const __m128i *)ranges;
        __m128i text = _mm_loadu_si128((const __m128i *)bytes), excess = _mm_set1_epi8(-1);
        for (int range = 0; range < 4; range++) {
            __m128i above = _mm_sub_epi8(text, _mm_loadu_si128(limits + 2 * range));
            __m128i beyond = _mm_subs_epu8(above, _mm_loadu_si128(limits + 2 * range + 1));
            excess = _mm_min_epu8(excess, beyond);
        }
        return __builtin_ctz(~_mm_movemask_epi8(_mm_cmpeq_epi8(excess, _mm_setzero_si128())));
    }
    #else
    static inline int alnlint_run_length(const uint8_t *bytes, const uint8_t *ranges) {
        uint8_t first = 16;  /* a loop with no way out can be vectorised */
        for (uint8_t lane = 0; lane < 16; lane++) {
            uint8_t inside = 0;
            for (int row = 0; row < 128; row += 32)
                inside |= (uint8_t)(bytes[lane] - ranges[row + lane]) <= ranges[row + 16 + lane];
            uint8_t stop = lane | (uint8_t)(inside << 4);
            first = stop < first ? stop : first;
        }
        return first;
    }
    #endif
    """
    void alnlint_prefetch(const void *address) noexcept
    int alnlint_run_length(const uint8_t *bytes, const uint8_t *ranges) noexcept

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

cdef inline Py_ssize_t end_of_run(
    const uint8_t[::1] data, Py_ssize_t position, Py_ssize_t end, const uint8_t[::1] runs,
    Py_ssize_t row,
) noexcept:
    cdef Py_ssize_t length
    while position < end and position + 16 <= data.shape[0]:
        length = alnlint_run_length(&data[position + 15] - 15, &runs[row + 127] - 127)
        if length < 16:
            return position + length
        position += 16
    return position

cdef inline int copy_bytes(
    const uint8_t[::1] data, Py_ssize_t start, uint8_t[::1] target, Py_ssize_t offset,
    Py_ssize_t count,
) except -1:
    cdef Py_ssize_t last = count - 1
    memcpy(&target[offset + last] - last, &data[start + last] - last, count)
    return 0
