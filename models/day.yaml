# Tickets per quarter of an hour come from a CSV file of generated traffic; staff come in shifts.
name: A support desk through one day
time_unit: min
parameters: {growth: 1}
until: 1440
queues:
  desk:
    arrivals: {file: day-traffic.csv, holds: counts, scale: growth}
    service: 1 / 6
    servers: {steps: {0: 3, 420: 12, 720: 9, 810: 12, 1080: 6, 1320: 3}}
    abandon: 1 / 20
