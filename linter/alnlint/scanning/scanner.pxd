cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint64_t

from alnlint.scanning cimport kernels, memory

ctypedef const uint8_t[::1] Bytes
ctypedef const int16_t[::1] Table
ctypedef const int32_t[::1] WideTable
ctypedef const int64_t[::1] Offsets
ctypedef int16_t[::1] SymbolsOut
ctypedef int64_t[::1] OffsetsOut
ctypedef uint64_t[::1] ValuesOut

cdef uint64_t ALL_BITS

cdef inline Py_ssize_t _state(Py_ssize_t move) noexcept

@cython.locals(words=uint64_t, blanks=uint64_t, others=uint64_t, before_others=uint64_t)
cdef inline uint64_t _edges(const uint8_t[::1] data, Py_ssize_t window) noexcept

@cython.locals(
    closes=Py_ssize_t, longest_word=Py_ssize_t, longest_gap=Py_ssize_t, window=Py_ssize_t,
    edges=uint64_t, non_digits=uint64_t, word=Py_ssize_t, gap=Py_ssize_t, word_end=Py_ssize_t,
    gap_end=Py_ssize_t, is_number=Py_ssize_t,
)
cdef inline (Py_ssize_t, Py_ssize_t, Py_ssize_t) _take_words(
    const uint8_t[::1] data, Py_ssize_t position, Py_ssize_t end, const int32_t[::1] shortcuts,
    Py_ssize_t state, int16_t[::1] node_symbols, int64_t[::1] node_starts, int64_t[::1] node_ends,
    Py_ssize_t count,
) noexcept

@cython.locals(
    last_slot=Py_ssize_t, count=Py_ssize_t, start=Py_ssize_t, position=Py_ssize_t, end=Py_ssize_t,
    state=Py_ssize_t, closed=Py_ssize_t, kind=Py_ssize_t,
)
cdef Py_ssize_t _take_shortcuts(
    const uint8_t[::1] data, const int64_t[::1] starts, const int64_t[::1] ends,
    const int32_t[::1] shortcuts, const uint8_t[::1] runs, Py_ssize_t first_state,
    int16_t[::1] kinds, int64_t[::1] first_nodes, int16_t[::1] node_symbols,
    int64_t[::1] node_starts, int64_t[::1] node_ends, Py_ssize_t item, Py_ssize_t stop,
    const int16_t[::1] next_sections, Py_ssize_t row, Py_ssize_t section,
) except -1

@cython.locals(
    width=Py_ssize_t, capacity=Py_ssize_t, max_depth=Py_ssize_t, sound=Py_ssize_t,
    too_deep=Py_ssize_t, items=Py_ssize_t, count=Py_ssize_t, position=Py_ssize_t, end=Py_ssize_t,
    state=Py_ssize_t, final_state=Py_ssize_t, depth=Py_ssize_t, kind=Py_ssize_t, token=Py_ssize_t,
    token_end=Py_ssize_t, cursor=Py_ssize_t, lexer=Py_ssize_t, row=Py_ssize_t, verdict=Py_ssize_t,
    action=Py_ssize_t, size=Py_ssize_t, symbol=Py_ssize_t, node=Py_ssize_t, after=Py_ssize_t,
    before=Py_ssize_t, stop=Py_ssize_t, unvalued=Py_ssize_t, value_kinds=Table, values=ValuesOut,
    data=Bytes, starts=Offsets, ends=Offsets, shortcuts=WideTable, runs=Bytes, moves=Table,
    accepts=Table, lexers=Table, actions=Table, productions=Table, is_node=Table,
    sections=WideTable, kind_hints=Table, next_sections=Table, state_stack=SymbolsOut,
    start_stack=OffsetsOut, kinds=SymbolsOut, verdicts=SymbolsOut, stops=OffsetsOut,
    first_nodes=OffsetsOut, node_symbols=SymbolsOut, node_starts=OffsetsOut, node_ends=OffsetsOut,
)
cpdef tuple scan(
    spans, tables, section_tables, stack, results, nodes, Py_ssize_t item, Py_ssize_t section
)
