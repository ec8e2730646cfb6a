# Real load and wind, scaled as in Table 7, on a network whose lines bind.
network: case89pegase
load: {file: nyiso_2016_01}
storage:
  - {bus: 8964, energy_mwh: 660}
  - {bus: 8335, energy_mwh: 660}
  - {bus: 7563, energy_mwh: 660}
  - {bus: 5155, energy_mwh: 660}
  - {bus: 2299, energy_mwh: 660}
wind:
  file: rts_gmlc
  buses: [8964, 8335, 7563, 5155, 2299]
  capacity_mw: [500, 500, 500, 500, 500]
