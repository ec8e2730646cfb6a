"""Run the command line from a test."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from gridsddp.cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def run(*arguments):
    """In this process."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        code = main([str(argument) for argument in arguments])
    return Outcome(code, out.getvalue(), err.getvalue())


def succeed(*arguments):
    outcome = run(*arguments)
    assert outcome.code == 0, outcome.err
    return outcome


def command_line(*arguments):
    """For a process of its own."""
    return [sys.executable, "-m", "gridsddp", *map(str, arguments)]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}
