description: An illustrative village mini-grid with solar power, a battery and a diesel generator.
currency: USD
years: 20
rate: 12%
methods: [cashflow, offgridders, mvs, oemof, mesido, bsm2]
output: demand
import_tax: 10%
project_cost: 25000 USD
fuel: {price: 1.15 USD/l, combustion_value: 9.8 kWh/l}
