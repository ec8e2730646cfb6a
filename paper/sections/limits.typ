#import "results.typ": *
#let (hardware, versions) = (manifest.hardware, manifest.versions)

= Differences and limits

- We do not have the paper's wind series, load scale, ramps or penalty. Costs in dollars, and the hours at which a battery
  moves, depend on them.
- The AR model has no daily cycle, and leaves the physical range (erratum 7). DP holds its cost-to-go constant beyond that
  range, which favours it on clipped days and counts against it on unclipped ones.
- The paper does not say how its DP interpolates. A cruder scheme would make DP faster and less accurate.
- Times are from one run on a #hardware.cores\-core #hardware.processor, with jobs side by side. Verdicts on times can
  change between runs and machines, and `make verify` leaves them out.
- A criterion is a judgement. Ours were fixed before the experiments were run, though with the solver's speed known. The ledger marks
  the two that were amended: `fig1-cuts` was eased, and `table4-time-for-accuracy` tightened.

*To repeat this report,* run `make reproduce`, and then `make verify` to compare your results with the recorded ones. This run used
seed #config.seed, Python #versions.python, HiGHS #versions.highspy, Pyomo #versions.pyomo, Numba #versions.numba and
Snakemake #versions.snakemake. `results/manifest.json` has all versions, the config and the checksums of the inputs.
