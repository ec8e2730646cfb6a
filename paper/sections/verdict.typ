#import "results.typ": *
#let holds(id) = claim(id).verdict in ("reproduced", "consistent")
#let tally(word) = [#claims.filter(row => row.verdict == word).len() #badge(word)]
#let gap(run) = repeated("gap_percent", run)
#let seconds(prefix) = ("table4_cpu_time", "table7_scaling").map(name => {
  rows(name).filter(row => row.paper_cpu_seconds != "").map(row => float(row.at(prefix + "cpu_seconds"))).sum(default: 0)
}).sum()

= Verdict

The paper dispatches a network with batteries and uncertain wind by stochastic dual dynamic
programming (SDDP), and concludes that SDDP trades accuracy for time fairly against classical dynamic
programming (DP).
*That conclusion #if holds("table4-time-for-accuracy") [holds] else [does not hold] in our replication:*
against DP, SDDP is #claim("table4-time-for-accuracy").ours.
Of #claims.len() claims, we find #listed(colours.keys().map(tally)).

- *The cost gaps.* The paper has DP cheaper by #claim("table5-gap-1").paper and #claim("table5-gap-2").paper.
  We find #num(gap(1).estimate, digits: 3)% (#verdict("table5-gap-1")) and
  #num(gap(2).estimate, digits: 3)% (#verdict("table5-gap-2")). After #config.comparison.iterations.last()
  iterations, #by-sign(gap(2).low, gap(2).high, [DP is the cheaper], [SDDP is the cheaper], [neither method can be shown to be the cheaper]).
  #if resampled != none and not config.assumptions.resample [
    These verdicts are for SDDP with one fixed set of wind outcomes. With a new sample for each cut, as in the paper, the gaps are
    #num(resampled.gap_1_percent, digits: 2)% and #num(resampled.gap_2_percent, digits: 2)%.
  ]
  For scale, the whole battery saves #num(repeated("battery_value_percent", 2).estimate, digits: 2)% of a day's cost.
- *Size.* The paper's timed runs take #num(seconds("paper_") / 3600, digits: 1) CPU-hours, and ours
  #num(seconds("")) seconds. Table 7's configurations: #claim("table7-solved").ours.
- *The text.* Of #rows("errata").len() suspected slips and weak points, we confirm
  #rows("errata").filter(row => row.status == "confirmed").len() (@errata). A slip in print is no proof of a slip in the authors' code.

Code gives each verdict, by a criterion that `results/claims.csv` states in full. _Consistent_ means that a
claim holds in kind, or within sampling error. The paper omits much that its dollar figures depend
on (@assumptions), so a verdict on one of them is a verdict on our assumptions too.

#grid-of(
  (auto, 1.25fr, 0.62fr, 1fr, auto), left,
  ("Id", "Claim", "Paper", "Ours", "Verdict"),
  claims.map(row => (text(7.5pt, fill: grey, row.id), row.claim, minus(row.paper), minus(row.ours), badge(row.verdict))),
)
