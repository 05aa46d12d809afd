# A call centre's day, from a half-hourly forecast. The aim is to answer 80% of calls in 20 seconds.
name: Help line
time_unit: min
until: 12h
parameters: {staff: 30, growth: 1}
queues:
  agents:
    arrivals: {file: help-line-forecast.csv, holds: counts, scale: growth}
    service: 1 / 6min
    servers: staff
    patience: {exponential: 4min}
    target: {wait: 20s}
