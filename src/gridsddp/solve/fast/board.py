"""Where one thread posts a batch, and others take its pieces, all within compiled code.

A batch may last 200 microseconds, and to wake a thread and hand it Python's lock takes a third of
that. So a helper stays awake between batches, and reads the next from the board's memory. The
poster waits until every piece is done, and so its arrays outlive every use of them.
"""

import sys
from typing import Any, TypeVar

import numpy as np
from numba import types
from numba.extending import lower_builtin, type_callable

from gridsddp.arrays import Ints
from gridsddp.solve.fast.compiling import routine

T = TypeVar("T")

UNTAKEN, UNFINISHED, CLOSED, POSTED, SIZE = 0, 8, 16, 24, 512  # places on the board
PATIENCE = 5000  # turns, or about a millisecond, that a helper waits for a piece

give_way = types.ExternalFunction(
    "SwitchToThread" if sys.platform == "win32" else "sched_yield", types.int32()
)


def new_board() -> Ints:
    return np.zeros(SIZE, np.int64)


@routine
def offer(board: Ints, pieces: int) -> None:
    add(board, UNFINISHED, pieces)
    add(board, UNTAKEN, pieces)


@routine
def take(board: Ints, helping: bool) -> int:
    """A piece that is now the caller's to finish, or −1 when it is time to return."""
    turns = 0
    while True:
        untaken = read(board, UNTAKEN)
        if untaken and replace(board, UNTAKEN, untaken, untaken - 1):
            return untaken - 1
        turns += 1
        if (turns > PATIENCE or read(board, CLOSED)) if helping else not read(board, UNFINISHED):
            return -1
        give_way()


@routine
def finish(board: Ints) -> None:
    add(board, UNFINISHED, -1)


# The rest are atomic, or reach into memory, only when compiled. As Python they serve one thread.


def read(board: Ints, place: int) -> int:
    return int(board[place])


def add(board: Ints, place: int, amount: int) -> None:
    board[place] += amount


def replace(board: Ints, place: int, old: int, new: int) -> bool:
    """Unless another thread has changed it."""
    board[place] = new
    return True


def post(board: Ints, batch: object) -> None:
    """A tuple of arrays and numbers. The arrays' contents are not copied."""


def posted(board: Ints, like: T) -> T:
    return like


type_callable(read)(lambda context: lambda board, place: types.int64)
type_callable(add)(lambda context: lambda board, place, amount: types.void)
type_callable(replace)(lambda context: lambda board, place, old, new: types.boolean)
type_callable(post)(lambda context: lambda board, batch: types.void)
type_callable(posted)(lambda context: lambda board, like: like)


def _address(context: Any, builder: Any, signature: Any, board: Any, place: Any) -> Any:
    return builder.gep(context.make_array(signature.args[0])(context, builder, board).data, [place])


def _notice(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    board, batch = values
    assert context.get_abi_sizeof(batch.type) <= 8 * (SIZE - POSTED)
    start = _address(context, builder, signature, board, context.get_constant(types.intp, POSTED))
    return builder.bitcast(start, batch.type.as_pointer())


@lower_builtin(read, types.Array, types.Integer)
def _read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load_atomic(_address(context, builder, signature, *values), "seq_cst", 8)


@lower_builtin(add, types.Array, types.Integer, types.Integer)
def _add(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = _address(context, builder, signature, *values[:2])
    builder.atomic_rmw("add", address, values[2], "seq_cst")
    return context.get_dummy_value()


@lower_builtin(replace, types.Array, *[types.Integer] * 3)
def _replace(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = _address(context, builder, signature, *values[:2])
    return builder.extract_value(builder.cmpxchg(address, *values[2:], "seq_cst"), 1)


@lower_builtin(post, types.Array, types.Any)
def _post(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[1], _notice(context, builder, signature, values))
    return context.get_dummy_value()


@lower_builtin(posted, types.Array, types.Any)
def _posted(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_notice(context, builder, signature, values))
