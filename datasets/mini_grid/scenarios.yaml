concessional_loan:
  rate: 5%
grid_connection:
  assets: {generator: null, battery: null}
  grid_extension: {size: 14 km, investment: 17000 USD/km, fixed_opex: 250 USD/km, lifetime: 35}
  electricity_bought: {use: 235 MWh, price: 0.14 USD/kWh}
