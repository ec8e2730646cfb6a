"""Sets of cuts: which is highest where, and which can go."""

from collections.abc import Iterator

import numpy as np

from gridsddp.arrays import Floats, Ints

AT_ONCE = 200_000  # heights in one product, to stay in the cache


def heights(cuts: Floats, states: Floats) -> Floats:
    """State × cut."""
    found = states @ cuts[:, 1:].T
    found += cuts[:, 0]
    return found


def highest(cuts: Floats, states: Floats) -> Ints:
    """The highest cut at each state."""
    return np.concatenate([part.argmax(axis=1) for part in _in_parts(cuts, states)])


def enough(cuts: Floats, states: Floats, slack: float) -> Floats:
    """A few cuts that come within `slack` of the highest at each of `states`. Elsewhere the
    estimate may fall further. Of those that would do, a state takes the one that serves most."""
    served, kept = np.zeros(len(cuts), np.int32), np.zeros(len(cuts), bool)
    for part in _in_parts(cuts, states):
        serves = part >= part.max(axis=1, keepdims=True) - slack
        served += serves.sum(axis=0, dtype=np.int32)
        kept[(serves * served).argmax(axis=1)] = True
    return cuts[kept]


def _in_parts(cuts: Floats, states: Floats) -> Iterator[Floats]:
    """Heights, less what all cuts have in common: most ramps never bind, and have no slope."""
    step = 1 + AT_ONCE // len(cuts)
    if len(states) > step:
        differing = np.ptp(cuts[:, 1:], axis=0) > 0
        cuts, states = cuts[:, np.append(True, differing)], states[:, differing]
    return (heights(cuts, states[at : at + step]) for at in range(0, len(states) or 1, step))
