dear_money:
  rate: {interest_rate: 0.06}
