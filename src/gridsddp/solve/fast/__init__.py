"""The fast path. It reads compiled matrices and knows nothing of grids.

reduction    what to fold away: free columns, GLP weights, rows that only bound a column
working_set  the small dense program: line limits and imbalances join when they matter
kernel       a dual simplex method that solves a whole batch in one compiled call
expand       from the kernel's answers back to every original column and row
check        feasibility and duality gap, against the original matrices
solver       the loop over these; HiGHS gets whatever does not pass
"""
