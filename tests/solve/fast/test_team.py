"""Threads that stay awake between batches, and take their pieces from a board."""

import multiprocessing
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from studies import reference, trained

from gridsddp.solve import threads
from gridsddp.solve.fast import solver


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(solver, "PIECE", 3)
    monkeypatch.setattr(solver, "WORK", 0)


def cuts(name, count):
    return np.vstack(trained(reference(name), 6, 20, threads=count).sddp.training.cuts)


def test_policies_that_train_side_by_side_keep_their_own_batches():
    names = ["nine_bus", "thirty_bus_congested", "nine_bus_tight_ramps"]
    alone = [cuts(name, 1) for name in names]
    with ThreadPoolExecutor(3) as pool:
        np.testing.assert_equal(list(pool.map(cuts, names, [3] * 3)), alone)


def test_a_helper_with_nothing_to_do_stops_looking():
    cuts("nine_bus", 2)
    threads.inbox(1).put((free := threading.Event()).set)
    assert free.wait(60)


def test_a_helper_that_never_comes_is_not_waited_for():
    threads.inbox(1).put((release := threading.Event()).wait)
    try:
        np.testing.assert_equal(cuts("nine_bus", 2), cuts("nine_bus", 1))
    finally:
        release.set()


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_finds_helpers_of_its_own():
    expected = cuts("nine_bus", 2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_equal(pool.apply_async(cuts, ("nine_bus", 2)).get(60), expected)
