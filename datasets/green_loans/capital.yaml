# The table is illustrative, in the shape that publishers use.
WACC:
  file: rates/survey.csv
  unit: "%"
  technologies: {photovoltaics: Solar PV, "wind_*": Onshore wind}

scenarios:
  guarantee: {cap: 5%, locations: [EL, RO], plants: new, until: 2035, public_cost: 9%}
  german_rates: {like: DE, locations: [EL, RO], plants: new}
  rates_up: {add: [1%, 2%]}
  union: {converge: {across: locations, to: lowest, by: 2040}}

uncertainty:
  draws: 2000
  seed: 1
  vary:
    - {parameter: WACC, add: {normal: [0, 1%]}, each: location, correlation: 0.6}
    - {parameter: capex, times: {lognormal: [1, 0.15]}, each: technology}
