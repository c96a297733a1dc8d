"""Runs the parser and its lexers ahead of time, on every byte, into one automaton a start rule.

Most lines are a flat list of tokens, for which the parser's stack takes few values. The scanner
follows this automaton first, and uses the full tables for a line that leaves it: one that is
broken, nests, has inner rules as nodes, or makes the lexer back up.

Within a token, most bytes lead from a state to itself. For such a state, the table `runs` has the
set of those bytes, so that the scanner can pass over many at a time. See byte_sets.py.
"""

from typing import NamedTuple

import numpy as np

from alnlint.scanning.arrays import Array
from alnlint.scanning.byte_sets import byte_set

# A state's row: a move for each byte, then these. scanner.py has the same numbers.
CLOSES, LAST_TOKEN, KIND, RUN_MOVE = 256, 257, 258, 259
LONGEST_WORD, LONGEST_NUMBER, LONGEST_GAP = 260, 261, 262  # see words.py
ROW = 263
NO_RUN = 1  # as a RUN_MOVE, it equals no move
UNNAMED = -1
_MOST_STATES, _DEEPEST = 1000, 24

_Stack = tuple[int, ...]


class _State(NamedTuple):
    stack: _Stack
    lexer: int
    closes: int  # the token that the byte which led here ended; 0 for none


class Shortcuts:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self._moves = arrays["moves"].reshape(-1, 256).tolist()
        self._accepts, self._lexers = arrays["accepts"].tolist(), arrays["lexers"].tolist()
        self._is_node = arrays["is_node"].tolist()
        self._actions = arrays["actions"].reshape(-1, len(self._is_node)).tolist()
        self._productions = arrays["productions"].reshape(-1, 3).tolist()
        self._rows, self._runs = [[0] * ROW], [bytes(ROW)]

    def add(self, first_state: int, final_state: int) -> int:
        """Builds the automaton for one start rule, and returns its first row's offset."""
        base = len(self._rows)
        states = [_State((first_state,), self._lexers[first_state], 0)]
        offsets = {states[0]: base * ROW}

        def move_to(state: _State) -> int:
            """Negative if there is something to do on arrival."""
            if state not in offsets:
                if len(states) == _MOST_STATES:
                    return 0
                offsets[state] = (base + len(states)) * ROW
                states.append(state)
            is_special = state.closes or state.lexer in self._moves[state.lexer]
            return -offsets[state] if is_special else offsets[state]

        for number, (stack, lexer, _) in enumerate(states):
            token, going_on = self._accepts[lexer], self._moves[lexer]
            named = token if self._is_node[token] else UNNAMED
            after = self._shifted(stack, token) if token else None
            starting = self._moves[self._lexers[after[-1]]] if after else [0] * 256
            pairs = list(zip(going_on, starting, strict=True))
            moves = {
                (same, new): move_to(_State(stack, same, 0))
                if same
                else move_to(_State(after, new, named))
                if after and new
                else 0
                for same, new in dict.fromkeys(pairs)
            }
            at_end = stack if number == 0 else after
            kind = self._kind(at_end, final_state) if at_end else 0
            stays = [target == lexer for target in going_on]
            run_move = move_to(_State(stack, lexer, 0)) if any(stays) else 0
            extras = [states[number].closes, max(named, 0), kind, run_move or NO_RUN, 0, 0, 0]
            self._rows.append([moves[pair] for pair in pairs] + extras)
            self._runs.append(byte_set(stays).ljust(ROW, b"\0") if run_move else bytes(ROW))
        return base * ROW

    def _reduced(self, stack: _Stack, token: int, final_state: int = 0) -> tuple[_Stack, list[int]]:
        """The stack after the reductions that a token causes, and the nodes that they make."""
        nodes: list[int] = []
        while (action := self._actions[stack[-1]][token]) < 0 and len(stack) <= _DEEPEST:
            size, symbol, node = self._productions[-action]
            stack = stack[: len(stack) - size]
            stack += (self._actions[stack[-1]][symbol],)
            nodes += [node] if node else []
            if stack[-1] == final_state:
                break
        return stack, nodes

    def _shifted(self, stack: _Stack, token: int) -> _Stack | None:
        stack, nodes = self._reduced(stack, token)
        action = self._actions[stack[-1]][token]
        return (*stack, action) if action > 0 and not nodes and len(stack) < _DEEPEST else None

    def _kind(self, stack: _Stack, final_state: int) -> int:
        stack, nodes = self._reduced(stack, 0, final_state)
        return nodes[0] if stack[-1] == final_state and len(nodes) == 1 else 0

    def arrays(self) -> dict[str, Array]:
        return {
            "shortcuts": np.array(self._rows, np.int32).ravel(),
            "runs": np.frombuffer(b"".join(self._runs), np.uint8),
        }
