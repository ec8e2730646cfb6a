"""The fast path. It reads compiled matrices and knows nothing of grids.

reduction    what to fold away: free columns, GLP weights, rows that only bound a column
working_set  the small dense program: line limits and imbalances join when they matter
kernel       a dual simplex method, in which a cut takes a row only when it is broken
proof        feasibility and duality gap of each answer, over all cuts, lines and columns
piece        the compiled loop over neighbouring problems: pose, solve, prove
expand       from an answer back to every original column and row, where those are wanted
check        such an answer against the original matrices
team, board  the threads that share a batch's pieces
solver       the loop over rounds of pieces; HiGHS gets whatever does not pass
"""
