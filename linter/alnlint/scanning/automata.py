"""Byte automata that pick the same token as Lark's contextual lexer."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple

import interegular
import numpy as np
from lark.lexer import TerminalDef

from alnlint.scanning.arrays import Array, first_equal
from alnlint.scanning.patterns import TerminalError

DEAD = -1
_MOST_STATES = 32_767  # they are stored in 16 bits
_MOST_STATES_OF_A_PATTERN = 5_000  # the time to build them grows with their square
_CRAWL: Any = interegular.fsm.crawl


class _Automaton(NamedTuple):
    moves: list[list[int]]
    finals: frozenset[int]
    initial: int


@contextmanager
def _limited_states() -> Iterator[None]:
    """interegular has no limit of its own, and a short pattern can need millions of states."""

    def crawl(alphabet: Any, initial: Any, is_final: Callable[[Any], bool], follow: Any) -> Any:
        def visit(state: Any) -> bool:
            if next(visits) > _MOST_STATES_OF_A_PATTERN:
                raise OverflowError
            return is_final(state)

        visits = count()
        return _CRAWL(alphabet, initial, visit, follow)

    interegular.fsm.crawl = crawl
    try:
        yield
    finally:
        interegular.fsm.crawl = _CRAWL


def _automaton(terminal: TerminalDef, pattern: str) -> _Automaton:
    try:
        with _limited_states():
            machine: Any = interegular.parse_pattern(pattern).to_fsm()
    except OverflowError:
        raise TerminalError(terminal, "needs too many states; use + in place of counts") from None
    except Exception:  # on what it does not support, interegular fails in many ways
        reason = "is more than the scanner takes; use plain groups, classes, repeats and the flag i"
        raise TerminalError(terminal, reason) from None
    automaton = _smallest(machine)
    if not _fits_in_a_line(automaton):
        raise TerminalError(terminal, "needs a line end; remove it, as a line is read without one")
    return automaton


def _smallest(machine: Any) -> _Automaton:
    """By Moore's method. interegular's `reduce` takes seconds for a pattern such as /.+(A|B).*/."""
    keys = [machine.alphabet[chr(byte)] for byte in range(256)]
    column_of_key = {key: column for column, key in enumerate(dict.fromkeys(keys))}
    states = [*range(max(machine.states) + 1), DEAD]  # so DEAD is an index too
    targets = np.array(
        [[machine.map.get(state, {}).get(key, DEAD) for key in column_of_key] for state in states]
    )
    # A group has the states that no text has told apart yet. Its number is that of the first.
    groups = first_equal(np.isin(states, [*machine.finals]))
    while True:
        finer = groups
        for column in targets.T:
            finer = first_equal(finer * len(states) + groups[column])
        if np.array_equal(finer, groups):
            break
        groups = finer
    groups[groups == groups[DEAD]] = DEAD
    moves = groups[targets][:, [column_of_key[key] for key in keys]]
    return _Automaton(moves.tolist(), frozenset(machine.finals), machine.initial)


def _fits_in_a_line(automaton: _Automaton) -> bool:
    reached = [automaton.initial]
    for state in reached:
        targets = {to for byte, to in enumerate(automaton.moves[state]) if byte != ord("\n")}
        reached += targets - {DEAD, *reached}
    return not automaton.finals.isdisjoint(reached)


def _lark_order(terminal: TerminalDef) -> tuple[int, int, int, str]:
    pattern = terminal.pattern
    return -terminal.priority, -pattern.max_width, -len(pattern.value), terminal.name


def _is_keyword_of(keyword: TerminalDef, word: TerminalDef) -> bool:
    """Lark reads a string that a pattern also matches through that pattern, then renames it."""
    return (
        keyword.pattern.type == "str"
        and word.pattern.type == "re"
        and keyword.priority == word.priority
        and re.fullmatch(word.pattern.to_regexp(), keyword.pattern.value) is not None
    )


class Lexers:
    """One automaton for each set of terminals, all in one table."""

    def __init__(self, symbol_ids: dict[str, int], patterns: dict[str, str]) -> None:
        self._symbol_ids, self._patterns = symbol_ids, patterns
        self._automata: dict[str, _Automaton] = {}
        self._first_states: dict[frozenset[str], int] = {}
        self._winners: dict[int, set[int]] = {}  # by first state: the tokens that it can give
        self._moves = [[0] * 256]
        self._accepts = [0]

    def first_state(self, terminals: Sequence[TerminalDef]) -> int:
        key = frozenset(terminal.name for terminal in terminals)
        if key not in self._first_states:
            self._first_states[key] = self._build(sorted(terminals, key=_lark_order))
        return self._first_states[key]

    def can_give(self, first_state: int, name: str) -> bool:
        """False for a terminal that always loses to others."""
        return self._symbol_ids[name] in self._winners[first_state]

    def bytes_in(self, terminal: TerminalDef) -> set[int]:
        """Those that a token may hold."""
        rows = self._machine(terminal).moves
        return {byte for row in rows for byte, target in enumerate(row) if target != DEAD}

    def _build(self, terminals: list[TerminalDef]) -> int:
        pairs = [(k, word) for k in terminals for word in terminals if _is_keyword_of(k, word)]
        # With a flag that the pattern lacks, as in "set"i, a keyword is also read by itself.
        only_renamed = [k for k, word in pairs if {*k.pattern.flags} <= {*word.pattern.flags}]
        read = [terminal for terminal in terminals if terminal not in only_renamed]
        terminals = [*read, *dict.fromkeys(keyword for keyword, _ in pairs)]
        machines = [self._machine(terminal) for terminal in terminals]
        indexes, embedded = range(len(terminals)), range(len(read), len(terminals))
        keywords = [[k for k in embedded if (terminals[k], word) in pairs] for word in read]
        first = len(self._moves)
        pending = [tuple(machine.initial for machine in machines)]
        numbers = {pending[0]: first, (DEAD,) * len(machines): 0}
        for states in pending:
            ended = [i for i in indexes if states[i] in machines[i].finals]
            winner = next((i for i in ended if i not in embedded), None)
            token, alive = 0, set(indexes)
            if winner is not None:
                named = next((k for k in keywords[winner] if k in ended), winner)
                token = self._symbol_ids[terminals[named].name]
                # The first terminal that matches at all wins, so later ones drop out.
                alive = {i for i in indexes if i <= winner or i in embedded}
            rows = [
                machines[i].moves[state] if state != DEAD and i in alive else [DEAD] * 256
                for i, state in enumerate(states)
            ]
            moves = []
            for target in zip(*rows, strict=True):
                if target not in numbers:
                    numbers[target] = first + len(pending)
                    pending.append(target)
                moves.append(numbers[target])
            self._moves.append(moves or [0] * 256)
            self._accepts.append(token)
            if first + len(pending) > _MOST_STATES:
                raise OverflowError
        self._winners[first] = set(self._accepts[first:])
        return first

    def _machine(self, terminal: TerminalDef) -> _Automaton:
        pattern = self._patterns[terminal.name]
        if pattern not in self._automata:
            self._automata[pattern] = _automaton(terminal, pattern)
        return self._automata[pattern]

    def arrays(self) -> dict[str, Array]:
        return {
            "moves": np.array(self._moves, np.int16).ravel(),
            "accepts": np.array(self._accepts, np.int16),
        }
