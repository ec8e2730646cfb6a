#import "results.typ": *

= The exhibits

Tables and figures keep the paper's numbers, and published values are in #text(fill: grey)[(brackets)].
Our copy of the paper lacks the images of Figures 3 to 6, so we test what its text says of them.

== GLP, cuts and the network

The first three grids of Table 1 are #verdict("table1-coarse"), and the fourth is #verdict("table1-finest").
Figure 1 is a sketch in the paper. Trained cuts lie #claim("fig1-cuts").ours the exact cost-to-go: they need
be tight only at levels that the policy visits.

#captioned("Table 1", [GLP on a quadratic problem. A dash marks an infeasible grid, or no value.], numbers(
  ([Grid], $x_1$, $x_2$, [GLP's value], [True value]),
  rows("table1_glp").map(row => (row.grid, ("x1", "x2", "glp_value", "true_value").map(name => beside(row, name, digits: 4)))),
))
#picture("Figure 1", "fig1_cuts", width: 76%)[Cuts under the cost-to-go, with generation and wind at their means.]
#picture("Figure 2", "fig2_network", width: 76%)[MATPOWER's `case9`, with its own bus numbers (see erratum 9a).]

== The battery's day

The paper has an empty battery charge early: #found("fig3a-charges"). It has it steady between the load's two
peaks: #found("fig3a-steady"). It has a fuller battery steady until the first peak: #found("fig3b-steady").
These shares are of the battery's usable range. The later emptying is
#both("fig3a-empties", "fig3b-empties"). With dear cycling, the battery should be a last resort: #found("fig4-last-resort").

#picture("Figure 3", "fig3_free_cycling")[Free cycling, over #config.training.days days.]
#picture("Figure 4", "fig4_dear_cycling")[
  Cycling at #num(config.cycling.dear_cost_per_mwh) \$/MWh, with ramps of #percent(config.cycling.dear_ramp_fraction)
  an hour. The battery may also charge, to take up what the generators cannot shed in time.
]

== SDDP against DP

SDDP trains for #listed(config.comparison.iterations.map(str)) iterations in the two runs. It takes
#claim("table4-time-share-1").ours and #claim("table4-time-share-2").ours of DP's time, against the published
#claim("table4-time-share-1").paper and #claim("table4-time-share-2").paper:
#both("table4-time-share-1", "table4-time-share-2"). Our DP solves each distinct problem once, but its programs are wider than SDDP's.

#let label(row) = [Run #row.run, #row.method]
#let (times, costs) = (rows("table4_cpu_time"), rows("table5_cost"))
#captioned("Table 4", [Training, on the #raw(config.solver) path. Our SDDP counts include the forward passes.], numbers(
  ([], [CPU seconds], [LP solves], [Left to HiGHS]),
  times.map(row => (label(row), beside(row, "cpu_seconds", digits: 2), beside(row, "lp_solves"), num(row.fallbacks))),
))
#captioned("Table 5", [
  Cost in \$ of #config.training.days days, shared within a run. The maximum is calibrated, and so no evidence.
  Clipping changed #listed(costs.map(row => percent(row.clipped)).dedup()) of the wind values.
], numbers(
  ([], [Minimum], [Maximum], [Mean], [Standard deviation]),
  costs.map(row => (label(row), ("min", "max", "mean", "deviation").map(name => beside(row, name)))),
))

Of the two runs, the means are #both("table5-mean-1", "table5-mean-2"), and the deviations are
#both("table5-deviation-1", "table5-deviation-2"). That DP keeps the battery fuller is
#found("fig5-fuller"), and the likeness of the two patterns is #verdict("fig5-pattern").

#picture("Figure 5", "fig5_sddp_and_dp")[Mean storage level under both methods.]

== Larger networks

#captioned("Table 6", [The networks: #verdict("table6-networks"). The last two columns bear on erratum 10.], numbers(
  ([Case], [Buses], [Generators], [Lines], [Lines with a limit], [Distinct cost curves]),
  rows("table6_networks").map(row => (
    row.network, row.buses, beside(row, "generators"), beside(row, "lines"), row.rated_lines, row.cost_curves,
  )),
))
#picture("Figure 6", "fig6_five_batteries")[
  Batteries of different efficiency on #raw(config.fleet.network). That the two worst are idle is #found("fig6-idle").
  The paper gives no efficiencies, so these are ours.
]

#let scaling = rows("scaling")
#let wide = scaling.filter(row => float(row.gap_percent) >= 1)
That time hardly grows with batteries and farms is #found("table7-time-flat"), and its growth with the network is
#found("table7-time-buses"). The paper reports no accuracy for these runs.
#if wide == () [Each of ours ends within 1% of its lower bound.] else [
  Ours end 1% or more above the lower bound in #wide.len() of #scaling.len() configurations, on
  #listed(wide.map(row => raw(row.network)).dedup()).
  #if wide.all(row => row.farms == "1" and float(row.congested_share) > 0) [
    In each, all the wind is at one bus and lines bind.
  ]
  Such a gap may be the bound's slack as much as the policy's loss.
]

#let seven = rows("table7_scaling")
#let half = calc.ceil(seven.len() / 2)
#let side(part) = numbers(
  ([Buses], $|S|$, $|M|$, [CPU seconds], [Gap, %]),
  part.map(row => (
    row.buses, row.batteries, row.farms,
    [#num(row.cpu_seconds, digits: 1) #text(fill: grey)[(#num(row.paper_cpu_seconds))]],
    [#num(row.gap_percent, digits: 2) ± #num(float(row.gap_high) - float(row.gap_percent), digits: 2)],
  )),
)
#captioned("Table 7", [
  Training with $|S|$ batteries and $|M|$ farms, on the #raw(config.solver) path: #config.training.iterations iterations of
  #config.training.forward_paths paths, or #num(seven.first().lp_solves) LP solves each. In all, HiGHS was left
  #num(column(seven, "fallbacks").sum()) of them. The gap is the simulated cost above the lower bound, with its 95% interval.
], grid(columns: 2, gutter: 1.5em, side(seven.slice(0, half)), side(seven.slice(half))))
