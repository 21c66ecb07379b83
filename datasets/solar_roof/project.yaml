# yaml-language-server: $schema=../../workflow/schemas/project.schema.json
description: An illustrative school roof with solar panels and a battery, own use, feed-in and a loan.
years: 25
rate: 5%
output: 93 MWh                # a year, after the battery's losses
insurance: 0.3%
assets:
  panels: {size: 100 kW, investment: 950 Euro/kW, fixed_opex: 1.5%, lifetime: 25, decommissioning: 5%}
  inverter: {size: 100 kW, investment: 110 Euro/kW, lifetime: 13}
  battery: {size: 60 kWh, investment: 450 Euro/kWh, lifetime: 13, cost_decrease: 3%}
finance:
  use: 56 MWh                 # the school uses this part of the output itself,
  price: 26 ct/kWh            # and saves what it would have paid for it
  price_escalation: 2%
  revenues:
    feed_in: {use: 37 MWh, price: {1: 7 ct/kWh, 21: 4 ct/kWh}, escalation: 0}   # a tariff for 20 years, then the market
  cost_escalation: 2%
  degradation: 0.5%
  debt: {share: 70%, interest: 4%, years: 12}
  target_return: 7%
