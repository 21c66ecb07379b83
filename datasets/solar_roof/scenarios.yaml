no_battery:                   # less of the output is used in the school, and none is lost in the battery
  output: 95 MWh
  assets: {battery: null}
  finance:
    use: 42 MWh
    revenues: {feed_in: {use: 53 MWh}}
no_loan:
  finance: {debt: null}
cheap_power:
  finance: {price: 19 ct/kWh}
