"""The cuts of each node, laid out for the kernel."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from gridsddp.arrays import Floats, Ints
from gridsddp.solve.fast.compiling import entry, step, typed
from gridsddp.solve.fast.kernel import Cuts, tolerance
from gridsddp.solve.fast.lanes import aligned
from gridsddp.solve.fast.vectors import Linear, plain

STEEP = 1e5  # a steeper cut is scaled only in part, or the future cost's entry would be no pivot


class CutSets(NamedTuple):
    rows: Floats  # of all the sets, end to end
    starts: Ints
    places: Ints  # in x, of the future cost and the state
    scales: Floats  # one over each cut's largest entry in an open column
    sloped: Ints  # the places that matter: a state on which no cut has a slope costs nothing
    tables: Floats  # of each set's shortfalls


def lay_out(sets: Sequence[Floats], places: Ints, n: int) -> CutSets:
    """The first n places in x are open."""
    sizes = list(map(len, sets))
    rows = np.concatenate(sets) if len(sets) > 1 else sets[0]
    rows = plain(rows) if len(rows) else np.zeros((0, len(places)))
    used = np.empty(len(places), np.int64)
    used = used[: _find_sloped(rows, used)]
    tables, starts = (
        aligned(len(sets), len(used) + 1, max(sizes)),
        np.array([0, *accumulate(sizes)]),
    )
    laid = CutSets(rows, starts, places, np.empty(len(rows)), places[used], tables)
    typed(_tabulate)(laid, used, n)
    return laid


@step
def cuts_of(sets: CutSets, number: int) -> Cuts:
    start, end = sets.starts[number], sets.starts[number + 1]
    shortfalls = Linear(sets.sloped, sets.tables[number], end - start)
    return Cuts(sets.rows[start:end], sets.places, sets.scales[start:end], shortfalls)


@entry
def _find_sloped(rows: Floats, used: Ints) -> int:
    count = 0
    for c in range(len(used)):
        used[c] = c == 0
    for i in range(len(rows)):
        for c in range(len(used)):
            used[c] |= rows[i, c] != 0
    for c in range(len(used)):
        if used[c]:
            used[count] = c
            count += 1
    return count


@entry
def _tabulate(sets: CutSets, used: Ints, n: int) -> None:
    rows, starts, _, scales, sloped, tables = sets
    for number in range(len(tables)):
        for cut in range(starts[number + 1] - starts[number]):
            i, largest = starts[number] + cut, 1.0
            for c in range(1, len(used)):
                size = abs(rows[i, used[c]]) if sloped[c] < n else 0.0
                largest = size if size > largest else largest
            scales[i] = scale = 1 / min(largest, (STEEP * largest) ** 0.5)
            for c in range(len(used)):
                tables[number, c, cut] = scale * rows[i, used[c]] if c else -scale
            tables[number, len(used), cut] = scale * rows[i, 0] - tolerance(scale * rows[i, 0])
