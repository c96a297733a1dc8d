cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

cdef extern from *:
    """
    #include <stdint.h>

    #ifdef __GNUC__
    #define alnlint_prefetch(address) __builtin_prefetch(address)
    #define alnlint_lowest_bit(bits) __builtin_ctzll(bits)
    #else
    #define alnlint_prefetch(address) ((void)0)
    static inline int alnlint_lowest_bit(uint64_t bits) {
        int index = 0;
        for (; !(bits & 255); bits >>= 8) index += 8;
        for (; !(bits & 1); bits >>= 1) index++;
        return index;
    }
    #endif

    /* The first byte is the lowest. Compilers make one load of this. */
    static inline uint64_t alnlint_word(const uint8_t *at) {
        return (uint64_t)at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16
            | (uint64_t)at[3] << 24 | (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40
            | (uint64_t)at[6] << 48 | (uint64_t)at[7] << 56;
    }

    #if defined(__SSE2__) && !defined(ALNLINT_PORTABLE)
    #include <emmintrin.h>
    static inline uint64_t alnlint_bits_between(const uint8_t *at, uint8_t low, uint8_t high) {
        uint64_t bits = 0;
        for (int offset = 0; offset < 64; offset += 16) {
            __m128i text = _mm_loadu_si128((const __m128i *)(at + offset));
            /* Only signed bytes can be compared, so `low` is moved to the least of those. */
            __m128i inside = low == high ? _mm_cmpeq_epi8(text, _mm_set1_epi8(low)) : _mm_cmplt_epi8(
                _mm_add_epi8(text, _mm_set1_epi8(128 - low)), _mm_set1_epi8(high - low - 127));
            bits |= (uint64_t)_mm_movemask_epi8(inside) << offset;
        }
        return bits;
    }
    #else
    static inline uint64_t alnlint_bits_between(const uint8_t *at, uint8_t low, uint8_t high) {
        uint8_t inside[64];
        uint64_t bits = 0;
        for (int lane = 0; lane < 64; lane++) inside[lane] = (uint8_t)(at[lane] - low) <= high - low;
        /* The product gathers the lowest bit of eight bytes in its highest byte. */
        for (int offset = 0; offset < 64; offset += 8)
            bits |= alnlint_word(inside + offset) * 0x0102040810204080 >> 56 << offset;
        return bits;
    }
    #endif

    /* The two forms of end_of_run. Each reads its own part of the set: see byte_sets.py. */
    static inline Py_ssize_t alnlint_pass_ranges(
        const uint8_t *data, Py_ssize_t size, Py_ssize_t position, Py_ssize_t end, const uint8_t *set
    ) {
        for (; position < end && position + 16 <= size; position += 16) {
            uint8_t first = 16;  /* a loop with no way out can be vectorised */
            for (uint8_t lane = 0; lane < 16; lane++) {
                uint8_t byte = data[position + lane], inside = 0;
                for (int row = 0; row < 128; row += 32)
                    inside |= (uint8_t)(byte - set[row + lane]) <= set[row + 16 + lane];
                uint8_t stop = lane | (uint8_t)(inside << 4);
                first = stop < first ? stop : first;
            }
            if (first < 16) return position + first;
        }
        return position;
    }

    /* Defining ALNLINT_PORTABLE lets a machine with AVX2 test the other form. */
    #if defined(__x86_64__) && defined(__linux__) && !defined(ALNLINT_PORTABLE)
    #include <immintrin.h>
    __attribute__((target("avx2"))) static Py_ssize_t alnlint_pass_bits(
        const uint8_t *data, Py_ssize_t size, Py_ssize_t position, Py_ssize_t end, const uint8_t *set
    ) {
        __m256i bits = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(set + 128)));
        __m256i powers_of_two = _mm256_set1_epi64x(0x8040201008040201);
        for (; position < end && position + 32 <= size; position += 32) {
            __m256i text = _mm256_loadu_si256((const __m256i *)(data + position));
            __m256i high = _mm256_and_si256(_mm256_srli_epi16(text, 4), _mm256_set1_epi8(15));
            /* A shuffle gives 0 for a byte from 128 up, so that is never a member. */
            __m256i member = _mm256_and_si256(
                _mm256_shuffle_epi8(bits, text), _mm256_shuffle_epi8(powers_of_two, high));
            int others = _mm256_movemask_epi8(_mm256_cmpeq_epi8(member, _mm256_setzero_si256()));
            if (others) return position + __builtin_ctz(others);
        }
        return position;
    }
    #define alnlint_pass (__builtin_cpu_supports("avx2") ? alnlint_pass_bits : alnlint_pass_ranges)
    #else
    #define alnlint_pass alnlint_pass_ranges
    #endif
    """
    void alnlint_prefetch(const void *address) noexcept
    int lowest_bit "alnlint_lowest_bit" (uint64_t bits) noexcept
    uint64_t alnlint_word(const uint8_t *at) noexcept
    uint64_t alnlint_bits_between(const uint8_t *at, uint8_t low, uint8_t high) noexcept
    Py_ssize_t alnlint_pass(
        const uint8_t *data, Py_ssize_t size, Py_ssize_t position, Py_ssize_t end,
        const uint8_t *set,
    ) noexcept

cdef inline void prefetch(const uint8_t[::1] data, Py_ssize_t index) noexcept:
    with cython.boundscheck(False):
        alnlint_prefetch(&data[index])

cdef inline void prefetch_number(const int64_t[::1] numbers, Py_ssize_t index) noexcept:
    with cython.boundscheck(False):
        alnlint_prefetch(&numbers[index])

cdef inline void look_ahead(
    const uint8_t[::1] data, const int64_t[::1] starts, Py_ssize_t item, Py_ssize_t reach
) noexcept:
    cdef Py_ssize_t offset
    if item + 12 < starts.shape[0]:
        for offset in range(0, reach, 64):
            prefetch(data, starts[item + 12] + offset)

cdef inline uint64_t word_at(const uint8_t[::1] data, Py_ssize_t position) noexcept:
    return alnlint_word(&data[position + 7] - 7)  # by its last byte, for the build that checks bounds

cdef inline void put_word(uint8_t[::1] target, Py_ssize_t position, uint64_t word) noexcept:
    cdef uint8_t *at = &target[position + 7] - 7
    cdef int byte
    for byte in range(8):  # compilers make one store of this
        at[byte] = <uint8_t>(word >> 8 * byte)

cdef inline uint64_t bits_between(
    const uint8_t[::1] data, Py_ssize_t position, uint8_t low, uint8_t high
) noexcept:
    return alnlint_bits_between(&data[position + 63] - 63, low, high)

cdef inline Py_ssize_t end_of_run(
    const uint8_t[::1] data, Py_ssize_t position, Py_ssize_t end, const uint8_t[::1] sets,
    Py_ssize_t row,
) noexcept:
    # The set is named by its last byte, for the build that checks bounds.
    return alnlint_pass(&data[0], data.shape[0], position, end, &sets[row + 143] - 143)

cdef inline int copy_bytes(
    const uint8_t[::1] data, Py_ssize_t start, uint8_t[::1] target, Py_ssize_t offset,
    Py_ssize_t count,
) except -1:
    cdef Py_ssize_t last = count - 1
    memcpy(&target[offset + last] - last, &data[start + last] - last, count)
    return 0
