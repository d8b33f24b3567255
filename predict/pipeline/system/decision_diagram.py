"""A block diagram as a binary decision diagram, which is exact even where blocks repeat.

Each part of the diagram that shares no block with the rest is solved alone and then counts as one
variable, so the cost grows only with how tangled the repeats are.

A node tests one block i, which is failed with the chance q_i. By Shannon's decomposition,

    P(node) = (1 - q_i) P(its branch if i works) + q_i P(its branch if i has failed),

and one pass from the leaves gives the chance that the system is failed. Birnbaum's importance
B_i = dP(top) / dq_i takes one pass back. Diagrams are joined by the if-then-else operator, with a
table of unique nodes; "k of n" by at_least(k, x1...) = if x1 then at_least(k - 1, x2...) else
at_least(k, x2...).

References
----------
Bryant (1986), Graph-based algorithms for Boolean function manipulation.
Brace, Rudell and Bryant (1990), Efficient implementation of a BDD package.
Rauzy (1993), New algorithms for fault trees analysis.
Birnbaum (1969), On the importance of different components in a multicomponent system.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.project.blocks import Group

MOST_STEPS = 1_000_000
_VALUES_AT_ONCE = 8_000_000
_WORKS, _FAILS = 0, 1
_FIRST_BLOCK = 2


@dataclass(frozen=True)
class Diagram:
    """Slots 0 and 1 are "works" and "fails"; then come the blocks, then the nodes.

    A node is (slot tested, slot to follow if that works, slot to follow if it has failed).
    """

    blocks: tuple[str, ...]
    nodes: tuple[tuple[int, int, int], ...]
    top: int

    def failing(self, blocks_failed: Array) -> Array:
        """The chance that the system is failed, from each block's (one row per block)."""
        return self._in_chunks(blocks_failed, working=False)

    def working(self, blocks_working: Array) -> Array:
        """The same for working, so that whichever is tiny keeps its digits."""
        return self._in_chunks(blocks_working, working=True)

    def birnbaum(self, blocks_failed: Array) -> Array:
        """The slope of `failing` in each block's chance, by the chain rule run backwards."""
        chances = self._slots(blocks_failed, working=False)
        slopes = np.zeros((len(chances), *blocks_failed.shape[1:]))
        slopes[self.top] = 1
        first = len(chances) - len(self.nodes)
        for slot in range(len(chances) - 1, first - 1, -1):
            tested, if_works, if_failed = self.nodes[slot - first]
            slopes[tested] += slopes[slot] * (chances[if_failed] - chances[if_works])
            slopes[if_failed] += slopes[slot] * chances[tested]
            slopes[if_works] += slopes[slot] * (1 - chances[tested])
        return slopes[_FIRST_BLOCK:first]

    @property
    def columns_at_once(self) -> int:
        return max(_VALUES_AT_ONCE // (len(self.blocks) + len(self.nodes)), 1)

    def _in_chunks(self, chances: Array, working: bool) -> Array:
        flat, width = chances.reshape(len(self.blocks), -1), self.columns_at_once
        chunks = (flat[:, at : at + width] for at in range(0, flat.shape[1], width))
        found = np.concatenate([self._slots(chunk, working)[self.top] for chunk in chunks])
        return found.reshape(chances.shape[1:])

    def _slots(self, chances: Array, working: bool) -> list[Array]:
        never, always = np.zeros(chances.shape[1:]), np.ones(chances.shape[1:])
        slots = [always, never, *chances] if working else [never, always, *chances]
        for tested, if_works, if_failed in self.nodes:
            if working:
                if_works, if_failed = if_failed, if_works
            slots.append(slots[if_works] + slots[tested] * (slots[if_failed] - slots[if_works]))
        return slots


@dataclass(frozen=True)
class _Gate:
    """Fails when `threshold` of its inputs have. `shared` counts repeats that occur outside."""

    threshold: int
    inputs: tuple["_Gate | int", ...]
    shared: Counter[int]


@lru_cache(maxsize=8)
def compile_diagram(system: Group) -> Diagram:
    return _Compiler(system).diagram


class _Compiler:
    def __init__(self, system: Group) -> None:
        counts = Counter(system.names())
        self.slot_of = {name: slot for slot, name in enumerate(counts, _FIRST_BLOCK)}
        self.repeats = {self.slot_of[name]: n for name, n in counts.items() if n > 1}
        self.nodes: list[tuple[int, int, int]] = []
        self.steps = 0
        top = self._reduce(system)
        assert isinstance(top, int)  # nothing lies outside the whole
        self.diagram = Diagram(tuple(counts), tuple(self.nodes), top)

    def _shared(self, item: _Gate | int) -> Counter[int]:
        if isinstance(item, _Gate):
            return item.shared
        return Counter([item] if item in self.repeats else [])

    def _reduce(self, member: Group | str) -> _Gate | int:
        if isinstance(member, str):
            return self.slot_of[member]
        inputs, threshold = [self._reduce(each) for each in member.members], member.failures_to_fail
        tangled = [item for item in inputs if self._shared(item)]
        alone = tuple(item for item in inputs if not self._shared(item))
        if tangled and len(alone) > 1 and threshold in (1, len(inputs)):
            inputs = [*tangled, self._solve(_Gate(min(threshold, len(alone)), alone, Counter()))]
            threshold = min(threshold, len(inputs))
        inside: Counter[int] = Counter()
        for item in tangled:
            inside.update(self._shared(item))
        shared = Counter({slot: n for slot, n in inside.items() if n < self.repeats[slot]})
        gate = _Gate(threshold, tuple(inputs), shared)
        return gate if shared else self._solve(gate)

    def _solve(self, gate: _Gate) -> int:
        """Adds the nodes of a gate that shares nothing, and gives the slot of its result."""
        gate = self._ordered(gate, Counter())
        builder = _DiagramBuilder(list(dict.fromkeys(_leaves(gate))), MOST_STEPS - self.steps)
        root = builder.build(gate)
        self.steps += len(builder.memo)
        slots = {_WORKS: _WORKS, _FAILS: _FAILS}
        for node in builder.reachable(root):
            level, if_works, if_failed = builder.nodes[node]
            slots[node] = _FIRST_BLOCK + len(self.slot_of) + len(self.nodes)
            self.nodes.append((builder.order[level], slots[if_works], slots[if_failed]))
        return slots[root]

    def _ordered(self, gate: _Gate, seen: Counter[int]) -> _Gate:
        """Inputs in an order that keeps few repeats open at once: the diagram doubles with each."""

        def opened(shared: Counter[int]) -> float:
            return sum(
                -n / (self.repeats[slot] - seen[slot]) if seen[slot] else 1
                for slot, n in shared.items()
            )

        waiting = [(item, shared) for item in gate.inputs if (shared := self._shared(item))]
        inputs: list[_Gate | int] = []
        while waiting:
            candidates = range(min(len(waiting), 100))
            item, _ = waiting.pop(min(candidates, key=lambda at: opened(waiting[at][1])))
            if isinstance(item, _Gate):
                item = self._ordered(item, seen)
            else:
                seen[item] += 1
            inputs.append(item)
        alone = [item for item in gate.inputs if not self._shared(item)]
        return _Gate(gate.threshold, (*inputs, *alone), gate.shared)


def _leaves(gate: _Gate) -> Iterator[int]:
    for item in gate.inputs:
        yield from _leaves(item) if isinstance(item, _Gate) else (item,)


class _DiagramBuilder:
    """A reduced, ordered decision diagram over the slots in `order`."""

    def __init__(self, order: list[int], most_steps: int) -> None:
        self.order = order
        self.level_of = {slot: level for level, slot in enumerate(order)}
        self.nodes = [(len(order), _WORKS, _WORKS), (len(order), _FAILS, _FAILS)]
        self.unique: dict[tuple[int, int, int], int] = {}
        self.memo: dict[tuple[int, int, int], int] = {}
        self.most_steps = most_steps

    def build(self, item: _Gate | int) -> int:
        if isinstance(item, int):
            return self._node(self.level_of[item], _WORKS, _FAILS)
        at_least = {0: _FAILS}  # by number of failures among the inputs taken so far
        for taken, each in enumerate(reversed(item.inputs), 1):
            failed, left = self.build(each), len(item.inputs) - taken
            at_least = {0: _FAILS} | {
                n: self._choose(failed, at_least.get(n, _WORKS), at_least[n - 1])
                for n in range(max(1, item.threshold - left), min(item.threshold, taken) + 1)
            }
        return at_least[item.threshold]

    def reachable(self, root: int) -> list[int]:
        found, stack = {_WORKS, _FAILS}, [root]
        while stack:
            if (node := stack.pop()) not in found:
                found.add(node)
                stack += self.nodes[node][1:]
        return sorted(found)[2:]

    def _node(self, level: int, if_works: int, if_failed: int) -> int:
        if if_works == if_failed:
            return if_works
        key = (level, if_works, if_failed)
        if key not in self.unique:
            self.unique[key] = len(self.nodes)
            self.nodes.append(key)
        return self.unique[key]

    def _known(self, task: tuple[int, int, int]) -> int | None:
        test, if_works, if_failed = task
        if test == _WORKS or if_works == if_failed:
            return if_works
        return if_failed if test == _FAILS else self.memo.get(task)

    def _choose(self, test: int, if_works: int, if_failed: int) -> int:
        """If-then-else of three diagrams, with its own stack since they can be very deep."""
        nodes, stack = self.nodes, [(test, if_works, if_failed)]
        result = self._known(stack[0])
        while result is None or len(stack) > 1:
            a, b, c = task = stack[-1]
            (at_a, a0, a1), (at_b, b0, b1), (at_c, c0, c1) = nodes[a], nodes[b], nodes[c]
            top = min(at_a, at_b, at_c)
            low = (a0 if at_a == top else a, b0 if at_b == top else b, c0 if at_c == top else c)
            high = (a1 if at_a == top else a, b1 if at_b == top else b, c1 if at_c == top else c)
            if (works := self._known(low)) is None:
                stack.append(low)
            elif (failed := self._known(high)) is None:
                stack.append(high)
            else:
                self.memo[task] = self._node(top, works, failed)
                if len(stack) == 1:
                    result = self.memo[task]
                else:
                    stack.pop()
                if len(self.memo) > self.most_steps:
                    raise InputError(
                        f"too tangled to solve exactly within the limit of {MOST_STEPS:,} steps. "
                        "Put a repeated block that stops everything in series, once."
                    )
        return result
