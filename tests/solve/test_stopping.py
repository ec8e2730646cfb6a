import pytest

from gridsddp.solve.stopping import Iteration, Stop


def log(*bounds):
    """A second an iteration, with forward paths that cost 100 ± 10."""
    return [Iteration(bound, 100, 10, n, 0, 0) for n, bound in enumerate(bounds, start=1)]


@pytest.mark.parametrize(
    ("stop", "bounds", "reason"),
    [
        (Stop(2), [1, 2], "iterations"),
        (Stop(cpu_seconds=2.5), [1, 2, 3], "time"),
        (Stop(cpu_seconds=0), [1], "time"),
        (Stop(stall=2), [50, 90, 90.001, 90.008], "stalled"),
        (Stop(stall=2), [90, 90, 91, 91, 91], "stalled"),
        (Stop(stall=1), [-90, -89, -88.999], "stalled"),
        (Stop(paper_rule=True), [70, 80.3, 80.5, 85], "paper_rule"),  # 100 − 1.96 × 10 is 80.4
    ],
)
def test_a_rule_stops_at_the_last_bound_and_no_sooner(stop, bounds, reason):
    reasons = [stop.reason(log(*bounds[:done])) for done in range(len(bounds) + 1)]
    assert reasons == [None] * len(bounds) + [reason]


def test_only_the_count_stops_training_by_default():
    assert Stop(10).reason(log(*[100] * 9)) is None
