#import "results.typ": *
#let a = config.assumptions

= Method

We found no code by the authors, and wrote ours from the text. Each hour $t$, the operator sees the wind
$w_t$ and chooses outputs $p_t$, battery moves $Delta^plus.minus_t$ and imbalances $kappa^plus.minus_t$:

$ F_t (s_t, p_(t-1), w_t) = min & sum_g C_g (p_(g t)) + sum_j c_j (Delta^+_(j t) + Delta^-_(j t))
  + M sum_n (kappa^+_(n t) + kappa^-_(n t)) \
  & + EE[F_(t+1) (s_(t+1), p_t, w_(t+1)) | w_t], $

subject to DC power flow, line limits, ramp limits and $s_(t+1) = alpha s_t + Delta^+_t - Delta^-_t$.
Generalized linear programming (GLP) interpolates each cost $C_g$ between sample points. One Pyomo model
of this hour, `model/hour.py`, serves every algorithm.

*SDDP* replaces the expectation by cuts in storage, generation and every wind lag. The paper's backward
pass (its Table 2) is `solve/backward.py`, and its forward pass (Table 3) is `solve/forward.py`. We correct
the cut's intercept, carry every lag, and fix the wind outcomes once (errata 2 to 4), so that the lower bound is a true bound.
Against whole scenario trees solved as one program, the method is #found("table2+3-passes").

*DP* tabulates the cost-to-go on #config.comparison.grid.at(0) levels of storage,
#config.comparison.grid.at(1) of each generator and #config.comparison.grid.at(2) of wind. It interpolates
by GLP between storage and generation levels, and linearly between wind levels.

*Both use one solver.* #if config.solver == "fast" [
  A compiled dual simplex method solves an hour's programs in one call. Each answer is checked against the
  original matrices for primal and dual feasibility and for its duality gap, and HiGHS solves any that fails.
] else [It is HiGHS, with one warm-started model an hour.]

= Assumptions <assumptions>

Load is the mean day of January 2016, from the New York Independent System Operator. Wind is the year
of the RTS-GMLC test system (DOE/NREL/ALLIANCE), at a capacity of #percent(a.wind_share) of mean load over a
capacity factor of #percent(a.capacity_factor). The networks are MATPOWER's. These choices are ours:

#grid-of((auto, 1fr), left, ("Left unsaid", "Our choice"), (
  ([Load, 9 buses], [A mean of #a.load_scale times the case's. *Calibrated* to Table 5's largest cost, and the only such number.]),
  ([Load, elsewhere], [The peak hour is the case's load.]),
  ([Wind series], [One farm is #if a.wind_plant == "all" [the sum of the four plants] else [plant #a.wind_plant]. Several take a plant each, reused a week later.]),
  ([Wind model], [AR(#a.ar_order), from the mean. #config.training.outcomes fixed outcomes (#config.comparison.outcomes against DP) have the residuals' mean and covariance.]),
  ([Range of wind], [Training is not clipped, which keeps cuts valid. Scored days are clipped to the farm's range, except where a cost is set against a bound.]),
  ([Generators], [Ramps of #percent(a.ramp_fraction) of capacity an hour, from the dispatch for the first hour; #a.cost_points GLP points each.]),
  ([Penalty $M$], [#num(a.penalty) \$/MWh of shortage or surplus.]),
  ([Batteries], [Charge and discharge efficiency #a.nine_bus_efficiency on 9 buses and #a.other_efficiency elsewhere, with total size in the same ratio to load.]),
  ([Sites], [MATPOWER's bus #a.bus on 9 buses; elsewhere the buses of largest load.]),
))

#picture("Figure A", "wind_model")[
  The wind data against the fitted models, in the long run. Panel (c) has a point for each pair of four farms.
  The bounded model has the forecast of AR(1), and cannot leave the farm's range.
]
