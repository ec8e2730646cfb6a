"""The threads that share the pieces of a batch, each with a room to work in."""

import threading
from functools import partial

from numba import config

from gridsddp.arrays import Ints
from gridsddp.solve.fast.board import CLOSED, finish, new_board, offer, post, posted, take
from gridsddp.solve.fast.compiling import entry, typed
from gridsddp.solve.fast.cut_sets import CutSets
from gridsddp.solve.fast.piece import Attempt, Job, Model, Room, new_room, solve_each
from gridsddp.solve.threads import inbox

Work = tuple[Job, CutSets, Attempt]

_last = threading.local()


class Team:
    """For one model, and for sets of cuts up to a size. Seat 0 is the thread that made it."""

    def __init__(self, model: Model, places: int, cuts: int) -> None:
        self.model, self.places, self.cuts, self.board = model, places, cuts, new_board()
        self.rooms: dict[int, Room] = {}

    def serve(self, seat: int, work: Work) -> None:
        call = typed(take_pieces)
        if seat not in self.rooms:
            self.rooms[seat] = new_room(self.model, self.places, self.cuts)
            if not seat:  # a new model's types are checked; the rest are made here, or by `solver`
                call = take_pieces
        call(self.model, self.rooms[seat], self.board, seat > 0, work)


def solve_pieces(model: Model, job: Job, cuts: CutSets, attempt: Attempt, threads: int) -> None:
    _, places, most = cuts.tables.shape
    team = old = getattr(_last, "team", None)
    if team is None or team.model is not model or team.cuts < most or team.places < places:
        if old:
            old.board[CLOSED] = True
        team = _last.team = Team(model, places + 8, 2 * most)  # with room to grow
    work = job, cuts, attempt
    for seat in range(1, 1 if config.DISABLE_JIT else min(threads, len(attempt.broken))):
        if team is not old or inbox(seat).empty():  # it may be awake, but may be about to sleep
            inbox(seat).put(partial(team.serve, seat, work))
    team.serve(0, work)


@entry
def take_pieces(model: Model, room: Room, board: Ints, helping: bool, work: Work) -> None:
    """A helper takes from `work` only its type, and stays for as long as batches keep coming."""
    if not helping:
        post(board, work)
        offer(board, len(work[2].broken))
    while True:
        piece = take(board, helping)
        if piece < 0:
            return
        job, cuts, attempt = posted(board, work)
        solve_each(model, job, cuts, attempt, piece, room)
        finish(board)
