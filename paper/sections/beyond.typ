#import "results.typ": *
#let usual(name) = rows(name).filter(row => row.ramp_fraction == rows(name).first().ramp_fraction)
#let against(table, policy) = {
  let row = pick(table, policy: policy)
  let (low, high) = (row.difference_low, row.difference_high)
  let size = [\$#num(calc.abs(float(row.difference)))]
  [#by-sign(low, high, [costs #size more], [costs #size less], [shows no clear difference]) (#between(low, high, sign: true))]
}
#let (value, policies, backtest, risk) = ("battery_value", "policies", "backtest", "risk").map(usual)

= Beyond the paper

These results are for the 9-bus system, on #config.beyond.days sampled days, with paired 95% intervals. Figure C repeats
them with ramps of #percent(config.beyond.tight_ramp_fraction).

*What is the battery worth?* Each day it saves #listed(value.map(row => [\$#num(row.saving) at #row.battery_mwh MWh])).
The day costs \$#num(value.first().cost_without) without it.

*Does SDDP beat a forecast?* Against SDDP, a day under the rolling deterministic forecast #against(policies, "rolling_forecast"),
and under perfect foresight #against(policies, "perfect_foresight").

*Does the policy survive real wind?* We hold #percent(config.beyond.holdout_fraction) of the year's weeks out of the fit, and
score on their #backtest.first().days days. Against SDDP, the rolling forecast then #against(backtest, "rolling_forecast"),
perfect foresight #against(backtest, "perfect_foresight"), and the system with no storage #against(backtest, "no_storage").
Consecutive real days are not independent, so these intervals may be too narrow.

*Does a bounded wind model help on those days?* In ours, each outcome adds a share of the headroom or takes away a share of
the output, so that wind stays within the farm's range and cuts stay valid.
#for outcomes in config.beyond.bounded_outcomes {
  let row = pick(backtest, policy: "bounded_" + str(outcomes))
  [With #outcomes outcomes it *#by-sign(row.difference_low, row.difference_high, [does worse than], [beats], [does no better than])*
    the paper's AR model: its policy #against(backtest, row.policy). ]
}

#let (neutral, averse) = (risk.first(), risk.last())
#let trimmed = risk.filter(row => float(row.tail_cost) < float(neutral.tail_cost))
*Does risk aversion pay?* A weight of #averse.weight on CVaR changes the mean cost by #dollars(averse.difference), and that
of the dearest tenth of days by #dollars(float(averse.tail_cost) - float(neutral.tail_cost)).
#if trimmed == () [
  No weight that we tried lowers the tail. The measure is nested: it guards against a bad next hour, not against a dear day.
] else [The tail is lower than the neutral policy's at a weight of #listed(trimmed.map(row => row.weight)).]

#picture("Figure C", "beyond", width: 70%)[The battery's value, the policies on sampled and on real days, and mean against tail cost.]
