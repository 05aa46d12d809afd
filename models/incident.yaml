# For two minutes a dependency was slow, the workers fell behind, and a full buffer turned requests
# away. The values of `mu` and `slow` are guesses, to be fitted to incident-dashboard.csv.
name: Incident
time_unit: s
until: 5min
parameters: {mu: 8, slow: 0.8, workers: 12, room: 100}
queues:
  app:
    arrivals: 40/s
    service: 'mu * (1 - (1 - slow) * pulse(60s, 180s))'
    servers: workers
    capacity: workers + room
