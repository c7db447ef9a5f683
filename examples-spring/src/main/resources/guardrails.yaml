version: 1
deprecated:
  buy: order
