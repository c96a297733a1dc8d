"""The table-driven loop that parses every line of every format.

Plain Python, compiled by Cython through scanner.pxd. Compiled, it has no bounds checks, so it
guards the stack and the node arrays itself. Nodes are the named tokens and rules of a line, in
the order in which they end. The outermost rule is not a node: it is the line's kind.
"""

from alnlint.scanning import kernels, memory
from alnlint.scanning.scan_arrays import Input, Nodes, ParserTables, SectionTables, Stack, Verdicts

SOUND = -1
TOO_DEEP = -2
ALL_BITS = 0xFFFFFFFFFFFFFFFF  # typed in scanner.pxd


def _state(move: int) -> int:
    return -move if move < 0 else move


def _edges(data: memoryview, window: int) -> int:
    """A bit for each of 64 bytes at which a word or a gap ends, up to the first of neither."""
    words = memory.bits_between(data, window, 33, 126)
    blanks = memory.bits_between(data, window, 32, 32) | memory.bits_between(data, window, 9, 9)
    others = ALL_BITS ^ (words | blanks)
    before_others = (others - 1) & ~others & ALL_BITS
    return (words ^ (words << 1 | 1)) & before_others if words & 1 else 0


def _take_words(
    data: memoryview,
    position: int,
    end: int,
    shortcuts: memoryview,
    state: int,
    node_symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    count: int,
) -> tuple[int, int, int]:
    """Takes whole words while words.py allows. Returns the new `state`, `position` and `count`."""
    closes, longest_word, longest_gap = 256, 260, 262
    window = edges = non_digits = 0
    while position < end and count < len(node_symbols):
        word = _state(shortcuts[state + data[position]])
        if not shortcuts[word + longest_word]:
            break
        if not edges & (edges - 1):  # fewer than two are left
            window = position
            edges = _edges(data, window) if window + 64 <= len(data) else 0
            if not edges & (edges - 1):
                break
            non_digits = ALL_BITS ^ memory.bits_between(data, window, 48, 57)
        word_end = window + memory.lowest_bit(edges)
        edges &= edges - 1
        gap_end = window + memory.lowest_bit(edges)
        edges &= edges - 1
        is_number = position + memory.lowest_bit(non_digits >> (position - window)) == word_end
        gap = _state(shortcuts[word + data[word_end]])
        if (
            gap_end >= end
            or word_end - position > shortcuts[word + longest_word + is_number]
            or gap_end - word_end > shortcuts[gap + longest_gap]
        ):
            break
        node_symbols[count] = shortcuts[gap + closes]
        node_starts[count] = position
        node_ends[count] = word_end
        count += shortcuts[gap + closes] > 0
        state, position = gap, gap_end
    return state, position, count


def _take_shortcuts(
    data: memoryview,
    starts: memoryview,
    ends: memoryview,
    shortcuts: memoryview,
    runs: memoryview,
    first_state: int,
    kinds: memoryview,
    first_nodes: memoryview,
    node_symbols: memoryview,
    node_starts: memoryview,
    node_ends: memoryview,
    item: int,
    stop: int,
    next_sections: memoryview,
    row: int,
    section: int,
) -> int:
    """Follows the automaton of shortcuts.py over the spans from `item` to `stop`.

    It stops at a span that it cannot parse, or after one that ends the section, and returns the
    index of the first span that is left. `row` is the section's offset in `next_sections`.
    """
    last_slot = len(node_symbols) - 1
    count = first_nodes[item]
    while item < stop:
        start, end = starts[item], ends[item]
        state, position, count = _take_words(
            data, start, end, shortcuts, first_state, node_symbols, node_starts, node_ends, count
        )
        while position < end:
            state = shortcuts[state + data[position]]
            position += 1
            if state > 0:
                continue
            if state == 0:
                return item
            state = -state
            closed = shortcuts[state + 256]
            if closed:
                if closed > 0:
                    if count >= last_slot:
                        return item
                    node_symbols[count] = closed
                    node_starts[count] = start
                    node_ends[count] = position - 1
                    count += 1
                start = position - 1
            # The state that a run leads to has the same moves, so this one can stand for it.
            if position < end and shortcuts[state + data[position]] == shortcuts[state + 259]:
                position = memory.end_of_run(data, position + 1, end, runs, state)
        closed = shortcuts[state + 257]
        kind = shortcuts[state + 258]
        if kind == 0 or count > last_slot:
            return item
        node_symbols[count] = closed
        node_starts[count] = start
        node_ends[count] = end
        count += closed > 0
        kinds[item] = kind
        item += 1
        first_nodes[item] = count
        if next_sections[row + kind] != section:
            break
    return item


def scan(
    spans: Input,
    tables: ParserTables,
    section_tables: SectionTables,
    stack: Stack,
    results: Verdicts,
    nodes: Nodes,
    item: int,
    section: int,
) -> tuple[int, int]:
    """Parse the spans from `item` on. Returns where to resume, if the node arrays filled up.

    A verdict is SOUND, TOO_DEEP, or the parser state that rejected the text at `stops`.
    """
    data, starts, ends = spans
    shortcuts, runs, moves, accepts, lexers, actions, productions, is_node, value_kinds = tables
    sections, kind_hints, next_sections = section_tables
    state_stack, start_stack = stack
    kinds, verdicts, stops, first_nodes, values = results
    node_symbols, node_starts, node_ends = nodes
    width = len(is_node)
    capacity = len(node_symbols)
    max_depth = len(state_stack) - 2
    sound = SOUND
    too_deep = TOO_DEEP
    items = len(starts)
    stop, unvalued = item, item - item % 128
    while True:
        if item == stop:  # after every 128 spans, whose text is still in the processor's cache
            kernels.note_values(
                data, value_kinds, len(value_kinds) // width, kinds, verdicts, first_nodes,
                node_starts, node_ends, values, unvalued, item,
            )  # fmt: skip
            if item == items:
                return item, section
            stop, unvalued = min(item - item % 128 + 128, items), item
        after = _take_shortcuts(
            data, starts, ends, shortcuts, runs, sections[3 * section + 2], kinds, first_nodes,
            node_symbols, node_starts, node_ends, item, stop, next_sections, section * width,
            section,
        )  # fmt: skip
        if after > item:
            before = section
            section = next_sections[section * width + kinds[after - 1]]
            while item < after:
                verdicts[item] = sound
                item += 1
            if item == stop or section != before:
                continue

        position = starts[item]
        end = ends[item]
        count = first_nodes[item]
        state = sections[3 * section]
        final_state = sections[3 * section + 1]
        state_stack[0] = state
        depth = 0
        kind = 0
        while True:
            token = 0  # the end of the line
            token_end = position
            if position < end:
                token = -1
                cursor = position
                lexer = lexers[state]
                while cursor < end:
                    lexer = moves[(lexer << 8) + data[cursor]]
                    if lexer == 0:
                        break
                    cursor += 1
                    row = lexer << 8
                    while cursor < end and moves[row + data[cursor]] == lexer:
                        cursor += 1
                    if accepts[lexer]:
                        token = accepts[lexer]
                        token_end = cursor
                if token < 0:
                    verdict = state
                    break

            verdict = state
            action = actions[state * width + token]
            while action < 0 and depth < max_depth:
                size = productions[-3 * action]
                symbol = productions[-3 * action + 1]
                node = productions[-3 * action + 2]
                depth -= size - 1
                if size == 0:
                    start_stack[depth] = position
                state = actions[state_stack[depth - 1] * width + symbol]
                state_stack[depth] = state
                if node:
                    if count == capacity:
                        return item, section
                    node_symbols[count] = node
                    node_starts[count] = start_stack[depth]
                    node_ends[count] = position
                    count += 1
                if state == final_state and token == 0:
                    verdict = sound
                    break
                action = actions[state * width + token]
            if verdict == sound:
                if count > first_nodes[item]:
                    count -= 1
                    kind = node_symbols[count]
                break
            if depth >= max_depth:
                verdict = too_deep
                break
            if action == 0:
                verdict = state
                break

            state = action
            depth += 1
            state_stack[depth] = state
            start_stack[depth] = position
            if kind == 0:
                kind = kind_hints[section * width + token]
            if is_node[token]:
                if count == capacity:
                    return item, section
                node_symbols[count] = token
                node_starts[count] = position
                node_ends[count] = token_end
                count += 1
            position = token_end

        kinds[item] = kind
        verdicts[item] = verdict
        stops[item] = position
        item += 1
        first_nodes[item] = count
        if verdict == sound:
            section = next_sections[section * width + kind]
