# Real load and wind, scaled as in Table 7, on a network whose lines bind.
network: case39
load: {file: nyiso_2016_01}
storage:
  - {bus: 39, energy_mwh: 720}
  - {bus: 20, energy_mwh: 720}
  - {bus: 8, energy_mwh: 720}
  - {bus: 4, energy_mwh: 720}
  - {bus: 16, energy_mwh: 720}
wind:
  file: rts_gmlc
  buses: [39, 20, 8, 4, 16]
  capacity_mw: [540, 540, 540, 540, 540]
