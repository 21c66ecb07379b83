description: An illustrative district heating network with a heat pump and a peak boiler.
years: 30
rate: {debt_ratio: 0.7, tax_rate: 0.25, interest_rate: 0.03, equity_margin: 0.05}
methods: [cashflow, mesido, oemof]
output: heat
assets:
  heat_pump:
    count: 2
    size: 4 MW
    installation: 180000 Euro
    investment: 750 Euro/kW
    fixed_opex: 16 Euro/kW/year
    variable_opex: 34 Euro/MWh
    use: heat_pump
    lifetime: 20
    cost_decrease: 1%
    rate: {technology_premium: 0.015}
  peak_boiler:
    size: 3 MW
    installation: 60000 Euro
    investment: 110 Euro/kW
    fixed_opex: 3 Euro/kW/year
    variable_opex: 68 Euro/MWh
    use: boiler
    lifetime: 25
  pipes:
    size: 9 km
    investment: 820 Euro/m
    fixed_opex: 4 Euro/m/year
    lifetime: 50
