"""Several hours as one linear program: copies of the hour, each fed by its parent."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gridsddp.arrays import Floats, Ints
from gridsddp.model.program import Program
from gridsddp.solve.problem import Problem


@dataclass(frozen=True, eq=False)
class Tree:
    """Node n owns the n-th copy of the hour's columns and rows. A root's parent is −1."""

    problem: Problem
    parents: Ints

    def columns(self, of_hour: Ints) -> Ints:
        """Where columns of the hour lie: node × column."""
        return len(self.problem.program.cost) * np.arange(len(self.parents))[:, None] + of_hour

    def rows(self, of_hour: Ints) -> Ints:
        return len(self.problem.program.row_lower) * np.arange(len(self.parents))[:, None] + of_hour

    def program(self, weights: Floats) -> Program:
        """Minimise the weighted cost of the nodes. Future costs are zero, but for the energy left
        at a leaf. The caller fixes each node's wind and load, and the roots' previous state."""
        problem, hour, nodes = self.problem, self.problem.program, len(self.parents)
        future = self.columns(hour.columns["future_cost"])
        carried = self.columns(hour.columns_of("level", "output"))
        previous = self.columns(hour.columns_of("previous_level", "previous_output"))
        identity = sparse.eye_array(nodes * len(hour.cost), format="csr")

        children = np.flatnonzero(self.parents >= 0)
        links = (
            identity[previous[children].ravel()] - identity[carried[self.parents[children]].ravel()]
        )
        leaves = sparse.diags_array(np.isin(np.arange(nodes), self.parents, invert=True) * 1.0)
        left = sparse.kron(leaves, problem.final_slopes[None, : problem.carried])
        ends = identity[future.ravel()] - left @ identity[carried.ravel()]
        hours = sparse.kron(sparse.eye_array(nodes), hour.matrix, format="csr")
        zeros = np.zeros(links.shape[0] + nodes)
        return Program(
            cost=np.outer(weights, hour.cost).ravel(),
            offset=hour.offset * weights.sum(),
            matrix=sparse.vstack([hours, links, ends], format="csr"),
            row_lower=np.concatenate([np.tile(hour.row_lower, nodes), zeros]),
            row_upper=np.concatenate([np.tile(hour.row_upper, nodes), zeros]),
            lower=np.tile(hour.lower, nodes),
            upper=np.tile(hour.upper, nodes),
        )
