"""Suspected errata in the paper, each confirmed or dismissed by what the probes measured.

All are about the printed text. The authors' code is not public, and may have none of them.
"""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from gridsddp.data.network import read_network
from gridsddp.report import published

INVALID = 1e-6  # a bound above the optimum by more than this share is no bound
Finding = tuple[str, object, str]  # the suspicion, whether it is confirmed, and the evidence


def errata(
    probes: pd.DataFrame,
    glp: pd.DataFrame,
    networks: pd.DataFrame,
    runs: pd.DataFrame,
    scaling: pd.DataFrame,
) -> pd.DataFrame:
    found = probes.set_index("probe")["value"]
    findings = [_table_1(glp), *_method(found), _counts(found, runs), _figure_2(found)]
    findings.append(_networks(networks, scaling))
    return pd.DataFrame(
        [
            (number, suspicion, "confirmed" if confirmed else "dismissed", evidence)
            for number, (suspicion, confirmed, evidence) in enumerate(findings, start=1)
        ],
        columns=["id", "erratum", "status", "evidence"],
    )


def _table_1(glp: pd.DataFrame) -> Finding:
    ours, paper = (table.set_index("grid")["glp_value"] for table in (glp, published.GLP))
    matching = ours.index[(ours - paper["4"]).abs() < 1e-4]
    return (
        "Table 1's last value does not belong to its grid.",
        "4" not in matching,
        f"The grid gives {ours['4']:.5g}, and the paper prints {paper['4']}. "
        + "".join(f"Grid {name} gives the printed value." for name in matching),
    )


def _method(found: pd.Series) -> Iterator[Finding]:
    yield (
        "The cut's intercept uses the next state, where the trial state belongs.",
        abs(found["next_state_excess"]) > max(INVALID, abs(found["corrected_excess"])),
        f"As printed, the bound on a small tree differs from the optimum by "
        f"{found['next_state_excess']:+.2%}; corrected, by {abs(found['corrected_excess']):.4%}.",
    )
    yield (
        "The wind gradient lacks the transpose of Φ, and the older lags.",
        min(found["untransposed_excess"], found["one_lag_excess"]) > INVALID,
        f"As printed, the bound differs from the optimum by {found['untransposed_excess']:+.2%} "
        f"with four farms and {found['one_lag_excess']:+.2%} with two lags. "
        "With one farm and one lag, the formula is right.",
    )
    yield (
        "Fresh wind samples in each backward step make the lower bound an estimate.",
        found["resampled_above"] > 0,
        f"On a small tree it exceeds the optimum for {found['resampled_above']:.0%} of seeds, by "
        f"{found['resampled_excess']:.2%} on average. Over 24 hours, resampling moves the bound by "
        f"{found['resampled_day_change']:+.2%} and the policy's cost by "
        f"{found['resampled_day_cost']:+.3%}.",
    )
    yield (
        "A battery can charge and discharge at once.",
        found["both_at_low_load"] > 0,
        "To burn a penalised surplus, a lossy battery does both in "
        f"{found['both_at_low_load']:.0%} of hours at a fifth of the load, and in "
        f"{found['both_at_usual_load']:.1%} at full load.",
    )
    yield (
        "The stopping rule's σ is that of one day, not of the mean.",
        found["sigma_ratio"] > 2,
        f"It is {found['sigma_ratio']:.1f} times the mean's true scatter. As printed, the rule "
        f"accepts the cuts of iteration {found['printed_rule_cuts']:.0f}, with the bound "
        f"{found['printed_rule_short']:.1%} under its last value; with σ/√L, those of iteration "
        f"{found['mean_rule_cuts']:.0f}. The paper's own runs use fixed numbers of iterations.",
    )
    yield (
        "The AR model leaves the physical range.",
        found["negative"] > 0,
        f"In the long run its wind is negative in {found['negative']:.0%} of hours, or "
        f"{found['negative_309']:.0%} if fitted to plant 309 alone.",
    )


def _counts(found: pd.Series, runs: pd.DataFrame) -> Finding:
    distinct = runs.loc[runs["method"] == "DP", "lp_solves"].iloc[0] / 23  # hour 1 needs no table
    return (
        "Some counts disagree, and DP's evaluations repeat.",
        distinct < published.DP_EVALUATIONS_AN_HOUR,
        f"Our DP solves {distinct:,.0f} distinct problems an hour, where the paper counts "
        f"{published.DP_EVALUATIONS_AN_HOUR:,}. The text gives both 25 and 20 outcomes; the choice "
        f"moves the bound by {found['outcomes_20_change']:+.3%}. “48 0000” is 4 × 12,000, and the "
        "second range of “57-bus” times is the 89-bus one.",
    )


def _figure_2(found: pd.Series) -> Finding:
    case = read_network("case9")
    lines = case.bus_ids[[*case.line_from, *case.line_to]].tolist()
    drawn = [bus for line in published.NINE_BUS_LINES for bus in line]
    in_case, in_figure = Counter(lines)[3], Counter(drawn)[3]
    return (
        "Figure 2 is not MATPOWER's case9, and the flow equation's sign is reversed.",
        in_case != in_figure,
        f"Bus 3 has {in_figure} lines in the figure and {in_case} in the case. The figure's bus 5 "
        f"lies where MATPOWER has bus 9; siting there moves the bound by "
        f"{abs(found['bus_9_change']):.3%}, and the sign by {abs(found['sign_change']):.3%}. "
        "The index of κ "
        "runs over batteries in the constraints, but over buses in the objective, which we follow.",
    )


def _networks(networks: pd.DataFrame, scaling: pd.DataFrame) -> Finding:
    unrated = networks.loc[networks["rated_lines"] == 0, "network"]
    flat = networks.loc[networks["cost_curves"] == 1, "network"]
    binding = scaling.groupby("network", sort=False)["congested_share"].mean()
    shares = [f"{share:.0%} of hours in {name}" for name, share in binding.items() if share]
    return (
        "Table 7 says little about congested networks, if it used MATPOWER's files.",
        2 * len(unrated) >= len(published.NETWORKS),
        f"No line is rated in {', '.join(unrated)}, and all generators cost the same in "
        f"{', '.join(flat)}. A line is at its limit in {', '.join(shares) or 'no hour'}.",
    )
