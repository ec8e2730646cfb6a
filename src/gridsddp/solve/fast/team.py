"""The threads that share the pieces of a batch, each with a room to work in."""

import threading
from functools import partial
from operator import le

from numba.extending import is_jitted

from gridsddp.arrays import Ints
from gridsddp.solve.fast.board import CLOSED, finish, new_board, offer, post, posted, take
from gridsddp.solve.fast.compiling import entry, typed
from gridsddp.solve.fast.cut_sets import CutSets
from gridsddp.solve.fast.piece import Attempt, Job, Model, Room, new_room, solve_each
from gridsddp.solve.threads import inbox

Work = tuple[Model, Job, CutSets, Attempt]

_last = threading.local()


class Team:
    """For one working set, with room to grow. Seat 0 is the thread that made it."""

    def __init__(self, work: Work) -> None:
        points, places, cuts = _sizes(work)
        self.matrix, self.sizes = work[0].dense.matrix, (2 * points, places + 8, 2 * cuts)
        self.board = new_board()
        self.rooms: dict[int, Room] = {}

    def suits(self, work: Work) -> bool:
        return work[0].dense.matrix is self.matrix and all(map(le, _sizes(work), self.sizes))

    def serve(self, seat: int, work: Work) -> None:
        call = typed(take_pieces)
        if seat not in self.rooms:  # types are checked once: all hours' are made in one way
            self.rooms[seat], call = new_room(work[0], *self.sizes), take_pieces
        call(self.rooms[seat], self.board, seat > 0, work)


def solve_pieces(work: Work, threads: int) -> None:
    old: Team | None = getattr(_last, "team", None)
    team = _last.team = old if old and old.suits(work) else Team(work)
    if old and old is not team:
        old.board[CLOSED] = True
    for seat in range(1, min(threads, len(work[3].broken)) if is_jitted(take_pieces) else 1):
        if team is not old or inbox(seat).empty():  # it may be awake, but may be about to sleep
            inbox(seat).put(partial(team.serve, seat, work))
    team.serve(0, work)


def _sizes(work: Work) -> tuple[int, ...]:
    return len(work[0].dense.points), *work[2].tables.shape[1:]


@entry
def take_pieces(room: Room, board: Ints, helping: bool, work: Work) -> None:
    """A helper takes from `work` only its type, and stays for as long as batches keep coming."""
    if not helping:
        post(board, work)
        offer(board, len(work[3].broken))
    while True:
        piece = take(board, helping)
        if piece < 0:
            return
        model, job, cuts, attempt = posted(board, work)
        solve_each(model, job, cuts, attempt, piece, room)
        finish(board)
