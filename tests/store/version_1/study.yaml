# The study of policy.npz, a version-1 policy file. No file in this folder may ever change.
network: small.m
load:
  factors: [0.6, 0.9, 1.4, 1.1]
generators: {ramp_fraction: 0.25, cost_points: 9}
storage:
- {bus: 3, energy_mwh: 60, terminal_value_per_mwh: 12}
wind:
  buses: [2]
  mean_mw: [25]
  phi: [[[0.9]], [[-0.2]]]
  innovations_mw: [[-10], [1], [9]]
risk: {weight: 0.2, tail: 0.5}
