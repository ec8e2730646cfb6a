#import "results.typ": *

= Error bars

We repeat the comparison with #config.repeats.seeds seeds on #num(config.repeats.days) shared days. The intervals
are paired, and allow for both seeds and days.

#let estimate(quantity, run, digits) = {
  let row = repeated(quantity, run)
  [#num(row.estimate, digits: digits) (#between(row.low, row.high, digits: digits))]
}
#captioned("Table A", [Means with their 95% intervals. A replicate is one seed and #config.training.days days, as in the paper.], numbers(
  ([], [Published gap], [SDDP's cost less DP's, %], [95% of replicates], [DP's level less SDDP's, MWh]),
  (1, 2).map(run => {
    let gap = repeated("gap_percent", run)
    ([Run #run], claim("table5-gap-" + str(run)).paper, estimate("gap_percent", run, 3),
      between(gap.replicate_low, gap.replicate_high, digits: 3), estimate("dp_fuller_mwh", run, 1))
  }),
))

#let paper-gap = float(claim("table5-gap-2").paper.trim("%"))
#let paired = float(repeated("paired_margin_percent", 2).estimate)
#let unpaired = (100 * 1.96 * calc.sqrt(2 / config.training.days)
  * float(repeated("sddp_deviation", 2).estimate) / float(repeated("sddp_mean", 2).estimate))
#let can(margin) = if margin < paper-gap [can] else [cannot]
*Can a gap of #paper-gap% be told from zero?* On #config.training.days shared days it #can(paired), with a margin of
±#num(paired, digits: 3)%. From two separate means and deviations, as Table 5 prints them, it #can(unpaired): the margin
is ±#num(unpaired, digits: 1)%.

#let frontier = rows("frontier")
#let (s, g, w) = config.comparison.grid
#let excess(method, effort, name) = {
  let row = pick(frontier, method: method, effort: effort)
  if row != none [#name lies #num(row.excess_percent, digits: 3)% above it (#between(row.low, row.high, digits: 3))]
}
*How far is each policy from the optimum?* The best lower bound, after #config.frontier.best_iterations iterations, is
\$#num(frontier.first().lower_bound).
#listed((
  excess("DP", str(s) + "×" + str(g) + "³×" + str(w), [DP on Table 4's grid]),
  ..config.comparison.iterations.map(n => excess("SDDP", n, [SDDP after #n iterations])),
).filter(part => part != none), otherwise: [Figure B has the distances]).
These days are not clipped, and a control variate of mean zero takes out the luck of the wind.

#picture("Figure B", "cost_against_time")[Cost against training time, with 95% intervals. Both axes are logarithmic.]

= Sensitivity

#let changes(row) = if row.changed_verdicts == "" { () } else { row.changed_verdicts.split("; ").map(each => each.split(": ")) }
#let moved = variants.slice(1).map(row => changes(row).map(array.first)).flatten().dedup()
Table B changes one assumption at a time, with #config.sensitivity.seeds seeds and #config.sensitivity.days days. Of the
verdicts, #moved.len() change at least once. The first row is set against the ledger, and so shows what the smaller sample
alone can do; the others are set against the first. Verdicts that rest on times are left out.
#if resampled != none [
  With `resample`, each cut has a new wind sample, as in the paper; ours is drawn from the fixed outcomes, with replacement. The gaps to DP are then
  #num(resampled.gap_1_percent, digits: 2)% and #num(resampled.gap_2_percent, digits: 2)%.
  #if float(resampled.gap_2_percent) > paper-gap / 2 and float(variants.first().gap_2_percent) < paper-gap / 2 [
    *Resampling can thus open gaps of the published order.* That suggests a cause for them, but does not prove one.
  ]
]

#captioned("Table B", [SDDP's cost in run 2, its gap to DP in each run, and the verdicts that change.], grid-of(
  (auto, auto, auto, auto, auto, 1fr), (x, _) => if x in (0, 5) { left } else { right },
  ("Assumption", "Mean, $", "Deviation", "Gap 1, %", "Gap 2, %", "Changed verdicts"),
  variants.map(row => (
    [#row.assumption #row.value], num(row.mean_cost), num(row.deviation),
    num(row.gap_1_percent, digits: 3), num(row.gap_2_percent, digits: 3),
    colours.keys().map(word => {
      let ids = changes(row).filter(each => each.last() == word).map(array.first)
      if ids != () [#badge(word): #ids.join(", ")]
    }).filter(part => part != none).join(linebreak(), default: "none"),
  )),
))

= Errata <errata>

Some of these are slips in print, and others are limits of the model or of its test cases. To measure a slip in a formula, we run SDDP with the formula as printed, on a
tree small enough to solve exactly. Where the effect is large, it is likelier that the authors' code was right and the
print wrong than the reverse.

#grid-of(
  (auto, 1fr, auto, 2.3fr), left, ("", "Suspicion", "Status", "Evidence"),
  rows("errata").map(row => (row.id, row.erratum, row.status, minus(row.evidence))),
)
