"""Ctrl-C, and the cache of compiled code. Each test that could crash has its own process."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core import caching, event
from studies import ROOT

import gridsddp
from gridsddp.solve.fast import compiling, interrupts

INTERRUPTED = """
import os, random, signal, sys
import gridsddp
from gridsddp.solve.fast import solver

signal.signal(signal.SIGINT, signal.default_int_handler)
solver.PIECE = 50
study = gridsddp.read_study(sys.argv[1], {"load.factors": [1, 1.1, 0.9]})
policy, unbroken = (gridsddp.Policy(study, threads=int(sys.argv[2])) for _ in range(2))
policy.train(1)
signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
start, clean = policy.sddp.training, 0
random.seed(0)
for _ in range(100):
    policy.sddp.training = start
    try:
        signal.setitimer(signal.ITIMER_REAL, random.uniform(0.001, 0.02))
        policy.train(300)
    except KeyboardInterrupt:
        clean += 1
policy.sddp.training = start
policy.train(3), unbroken.train(3)
print(clean, policy.lower_bound == unbroken.lower_bound)
"""


def python(*arguments, **environment):
    command = [sys.executable, "-c", *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_hundred_interrupts_of_training_are_all_clean(threads):
    assert python(INTERRUPTED, ROOT / "benchmarks/studies/ieee_118.yaml", threads) == "100 True"


def double(x):
    return 2 * x


@pytest.fixture
def function(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(double, "__qualname__", "double")
    return double


def test_an_interrupt_stops_the_compiler_between_two_passes(function):
    passes = []

    class Interrupter(event.Listener):
        def on_start(self, started):
            passes.append(started)

        def on_end(self, _):
            if len(passes) == 3:
                signal.raise_signal(signal.SIGINT)
                passes.append("went on")

    compiled, before = (
        compiling.entry(function),
        signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    with (
        event.install_listener("numba:run_pass", Interrupter()),
        pytest.raises(KeyboardInterrupt),
        interrupts.held(),
    ):
        compiled(1.0)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert passes[3:] == ["went on"]
    assert compiled(1.0) == 2


def test_code_is_compiled_where_no_folder_can_keep_it(function, monkeypatch, caplog):
    def read_only(*_, **__):
        raise PermissionError

    monkeypatch.setattr(caching.os, "makedirs", read_only)
    assert compiling.entry(function)(1.0) == 2
    assert "NUMBA_CACHE_DIR" in caplog.text


def test_an_edit_to_an_imported_file_gives_the_cache_another_name(tmp_path):
    source, ignored = Path(gridsddp.__file__).parent, shutil.ignore_patterns("__pycache__")
    shutil.copytree(source, tmp_path / "gridsddp", ignore=ignored)
    with (tmp_path / "gridsddp/solve/fast/vectors.py").open("a") as file:
        file.write("# edited\n")
    code = "from gridsddp.solve.fast.team import take_pieces; print(take_pieces.__qualname__)"
    from gridsddp.solve.fast.team import take_pieces

    assert python(code, PYTHONPATH=str(tmp_path)) not in ("", take_pieces.__qualname__)
