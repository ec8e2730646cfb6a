# %% [markdown]
# # From data to a policy
#
# This notebook builds the paper's 9-bus study from real load and wind, trains a policy by SDDP,
# follows it through a hundred days, and then changes one assumption. It runs in a few seconds.
#
# ## 1. A study
#
# A study is one YAML file. Both data sets here are built in: NYISO's mean day of January 2016, and
# a year of wind from the RTS-GMLC test system (DOE/NREL/ALLIANCE). For your own, give file names.

# %%
# %matplotlib inline
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

import gridsddp

plt.rcParams.update({"figure.figsize": (7, 2.8), "figure.constrained_layout.use": True})
BLUE, ORANGE = "#0072B2", "#E69F00"

Path("tour.yaml").write_text("""
network: case9
load: {file: nyiso_2016_01, match: mean, scale: 1.2}
storage:
  - {bus: 5, energy_mwh: 250, charge_efficiency: 1, discharge_efficiency: 1}
wind: {file: rts_gmlc, buses: [5], capacity_mw: [189]}
""")
study = gridsddp.read_study("tour.yaml")

# %% [markdown]
# Reading the study fitted an autoregressive model to the wind. Load is known in advance, but each
# hour's wind is seen only just before that hour's decision.

# %%
hours = range(1, study.hours + 1)
days = study.sample_days(20, seed=1).clipped(study.wind_capacity_mw)[0]
plt.plot(hours, study.demand_mw, color="black", label="Load")
winds = plt.plot(hours, days.wind[:, :, 0].T, color=BLUE, linewidth=0.6)
winds[0].set_label("Wind, on 20 sampled days")
plt.gca().set(xlabel="Hour", ylabel="Power (MW)")
plt.legend(loc="center right")
plt.show()

# %% [markdown]
# ## 2. Training
#
# Each iteration follows the policy through 25 days, and then works back from the last hour, adding
# a cut under the future cost at each state that it met. The lower bound can only rise. The forward
# cost is a mean of 25 days, so it is noisy.

# %%
policy = gridsddp.Policy(study, seed=0)
policy.train(iterations=10)
pd.DataFrame(policy.history, index=range(1, 11))[
    ["lower_bound", "forward_mean", "lp_solves"]
].round()

# %% [markdown]
# ## 3. Using the policy
#
# A policy answers for any state. At hour 18 the battery is nearly full, and the wind is weak:

# %%
now = policy.decide(hour=18, storage_mwh=[200], previous_output_mw=[100, 150, 110], wind_mw=[20])
print(f"Outputs {now.output_mw.round()} MW, battery left at {now.storage_mwh[0]:.0f} MWh")
print(f"Price at bus 5: {now.price_per_mwh[4]:.2f} $/MWh")

# %% [markdown]
# A simulation gives each day's cost, and tidy hourly tables.

# %%
free = policy.simulate(days=100, seed=0)
print(f"Mean cost {free.costs.mean():,.0f} $; tables: {', '.join(free.tables)}")
free.tables["storage"].head()

# %% [markdown]
# ## 4. Change one assumption
#
# The paper's battery loses nothing. Suppose that it loses 5% each way. Any key of the study can be
# changed as it is read, and the same seed gives the same days, so the costs can be paired.

# %%
losses = {"storage.0.charge_efficiency": 0.95, "storage.0.discharge_efficiency": 0.95}
other = gridsddp.Policy(gridsddp.read_study("tour.yaml", losses), seed=0)
other.train(iterations=10)
lossy = other.simulate(days=100, seed=0)

extra = pd.Series(lossy.costs - free.costs)
print(f"The losses cost {extra.mean():,.0f} ± {1.96 * extra.sem():,.0f} $ a day")

for run, label, style in (
    (free, "No losses", {"color": BLUE}),
    (lossy, "5% each way", {"color": ORANGE, "ls": "--"}),
):
    plt.plot(run.tables["storage"].groupby("hour")["level_mwh"].mean(), label=label, **style)
plt.gca().set(xlabel="Hour", ylabel="Mean storage level (MWh)")
plt.legend()
plt.show()

# %% [markdown]
# Try `generators.ramp_fraction: 0.05` or `wind.order: 2` next. `docs/study.md` lists every key, and
# `gridsddp compare tour.yaml --out tour` sets SDDP against a rolling forecast without any Python.
