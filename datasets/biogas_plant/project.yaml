description: An illustrative biogas plant that powers a sewage works and sells its surplus.
years: 20
rate: 0.04
methods: [bsm2, cashflow, oemof]
output: generated
surcharge: 15%
maintenance: 2%
insurance: 0.5%
staff: 70000 Euro/year
electricity_bought: {use: bought, price: 0.21 Euro/kWh}
electricity_sold: {use: sold, price: spot_price, part_of_output: true}
assets:
  engine: {count: 2, installation: 390000 Euro, lifetime: 12}
  boiler: {installation: 55000 Euro, lifetime: 20}
  gas_storage: {size: 1500 m^3, investment: 45 Euro/m^3, lifetime: 20}
  compressor: {installation: 40000 Euro, lifetime: 10}
  flare: {installation: 15000 Euro, lifetime: 20}
