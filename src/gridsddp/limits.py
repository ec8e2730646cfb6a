"""Sizes that are checked before any work begins. docs/study.md lists them for users."""

from gridsddp.errors import InputError

HOURS = 744
BUSES = 15_000
BATTERIES = 200
FARMS = 100
LAGS = 24
OUTCOMES = 1_000
COST_POINTS = 201
STUDY_BYTES = 5_000_000
TREE_COLUMNS = 1_000_000  # variables of a scenario tree solved as one program
GRID_POINTS = 20_000  # DP's storage × generation grid
GRID_STATES = 2_000_000  # that grid × the wind levels
NUMBERS = 100_000_000  # in a policy, in one hour's backward pass, or in a simulation's record


def check(source: object, what: str, size: int, limit: int, advice: str) -> None:
    if size > limit:
        amount = f"{size:,}" if size < 10**15 else f"about 1e{int(size.bit_length() * 0.30103)}"
        raise InputError(f"{source}: {amount} {what} exceed the limit of {limit:,}; {advice}")
