cimport cython
from libc.stdint cimport int16_t, int64_t, uint8_t, uint32_t, uint64_t

from alnlint.scanning cimport memory

cdef uint64_t ALL_BITS, TOP_BIT, HASH_SEED, HASH_PRIME, INTEGER_CEILING

@cython.locals(
    item=Py_ssize_t, node=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, field=Py_ssize_t,
    slot=Py_ssize_t, symbol=int16_t,
)
cpdef void locate(
    const int16_t[::1] symbols, const int64_t[::1] node_starts, const int64_t[::1] node_ends,
    const int64_t[::1] firsts, const int64_t[::1] lasts, const int16_t[::1] wanted,
    int64_t[::1] starts, int64_t[::1] ends,
)

@cython.locals(item=Py_ssize_t, place=Py_ssize_t, node=Py_ssize_t, slot=Py_ssize_t)
cpdef void note_values(
    const uint8_t[::1] data, const int16_t[::1] value_kinds, Py_ssize_t width,
    const int16_t[::1] kinds, const int16_t[::1] verdicts, const int64_t[::1] first_nodes,
    const int64_t[::1] starts, const int64_t[::1] ends, uint64_t[::1] values, Py_ssize_t first,
    Py_ssize_t last,
)

@cython.locals(value=uint64_t, position=Py_ssize_t)
cdef inline uint64_t _integer(const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t end) noexcept

@cython.locals(digit_bits=uint64_t, low_bytes=uint64_t, low_pairs=uint64_t)
cdef inline uint64_t _eight_digits(uint64_t word, Py_ssize_t count) noexcept

@cython.locals(item=Py_ssize_t, node=Py_ssize_t, total=int64_t, symbol=Py_ssize_t)
cpdef void weigh_nodes(
    const int16_t[::1] symbols, const int64_t[::1] node_starts, const int64_t[::1] node_ends,
    const int64_t[::1] firsts, const int64_t[::1] lasts,
    const int64_t[::1] per_node, const int64_t[::1] per_byte, int64_t[::1] totals,
)

@cython.locals(
    item=Py_ssize_t, node=Py_ssize_t, offset=Py_ssize_t, position=Py_ssize_t, value=uint64_t,
    digit=uint8_t, ceiling=uint64_t,
)
cpdef void total_nodes(
    const uint8_t[::1] data, const int16_t[::1] symbols, const int64_t[::1] node_starts,
    const int64_t[::1] node_ends, const int64_t[::1] firsts, const int64_t[::1] lasts,
    const int64_t[::1] offsets, int64_t[::1] totals,
)

@cython.locals(
    item=Py_ssize_t, position=Py_ssize_t, value=uint64_t, signed_value=int64_t, negative=bint,
    digit=int, start=Py_ssize_t, end=Py_ssize_t, ceiling=uint64_t, seen=int, before=int,
    after_digits=Py_ssize_t,
)
cpdef Py_ssize_t parse_integers(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    int64_t[::1] values,
)

@cython.locals(position=Py_ssize_t, count=Py_ssize_t, bits=uint64_t)
cpdef Py_ssize_t find_line_ends(const uint8_t[::1] data, Py_ssize_t offset, int64_t[::1] found)

@cython.locals(
    item=Py_ssize_t, position=Py_ssize_t, start=Py_ssize_t, stop=Py_ssize_t, count=int64_t,
    few=uint8_t,
)
cpdef void count_byte(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends, uint8_t byte,
    int64_t[::1] counts,
)

@cython.locals(item=Py_ssize_t, position=Py_ssize_t, end=Py_ssize_t)
cpdef void find_member(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    const uint8_t[::1] members, const uint8_t[::1] others, int64_t[::1] found,
)

@cython.locals(
    item=Py_ssize_t, start=Py_ssize_t, other=Py_ssize_t, length=Py_ssize_t, offset=Py_ssize_t,
    differs=uint8_t, own=uint8_t,
)
cpdef void find_mismatch(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    const int64_t[::1] other_starts, const int64_t[::1] other_ends,
    uint8_t byte, uint8_t wildcard, int64_t[::1] found,
)

@cython.locals(value=uint64_t, word=uint64_t, position=Py_ssize_t, offset=Py_ssize_t)
cdef inline uint64_t _hash(const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t end) noexcept

cdef inline uint64_t _stirred(uint64_t value) noexcept

@cython.locals(item=Py_ssize_t)
cpdef void hash_spans(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    uint64_t[::1] hashes,
)

@cython.locals(item=Py_ssize_t, position=Py_ssize_t, value=uint64_t)
cpdef void polynomial_hashes(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends, uint64_t base,
    uint64_t[::1] hashes,
)

@cython.locals(
    group=Py_ssize_t, top=Py_ssize_t, last=Py_ssize_t, column=Py_ssize_t, item=Py_ssize_t,
    width=Py_ssize_t,
)
cpdef void find_shared_column(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] firsts,
    const int64_t[::1] lasts, const int64_t[::1] widths, uint8_t byte,
    const uint8_t[::1] others, int64_t[::1] found,
)

@cython.locals(
    width=Py_ssize_t, padded=Py_ssize_t, item=Py_ssize_t, done=Py_ssize_t, grid=Py_ssize_t,
    row=Py_ssize_t, start=Py_ssize_t, column=Py_ssize_t, reach=uint8_t, above=uint8_t,
)
cpdef void count_columns(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] heights,
    const int64_t[::1] widths, uint8_t low, uint8_t high, uint8_t[::1] few, int64_t[::1] counts,
)

@cython.locals(item=Py_ssize_t)
cpdef void stir(const uint64_t[::1] values, uint64_t[::1] stirred)

@cython.locals(mask=uint64_t, before=Py_ssize_t, item=Py_ssize_t, key=uint64_t, slot=uint64_t)
cpdef Py_ssize_t intern(
    const uint64_t[::1] keys, uint32_t[::1] slots, uint64_t[::1] known, Py_ssize_t count,
    int64_t[::1] numbers, int64_t[::1] firsts,
)

@cython.locals(item=Py_ssize_t)
cpdef void copy_ranges(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] lengths,
    uint8_t[::1] target, const int64_t[::1] at,
)

@cython.locals(item=Py_ssize_t, node=Py_ssize_t, count=Py_ssize_t)
cpdef Py_ssize_t select_nodes(
    const int16_t[::1] symbols, const int64_t[::1] firsts, const int64_t[::1] lasts,
    const int64_t[::1] wanted, int64_t[::1] nodes, int64_t[::1] owners,
)

@cython.locals(item=Py_ssize_t, node=Py_ssize_t, count=Py_ssize_t)
cpdef Py_ssize_t count_nodes(
    const int16_t[::1] symbols, const int64_t[::1] firsts, const int64_t[::1] lasts,
    const int64_t[::1] wanted,
)
