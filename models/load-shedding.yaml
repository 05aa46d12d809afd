# retry-storm.yaml, cured: a buffer that holds less than a second's work keeps requests in time.
name: The same spike, with load shed
time_unit: s
parameters: {spike: 140, retry: 0.9, buffer: 70}
until: 60
queues:
  api:
    arrivals: 60 + spike * pulse(10, 12)
    service: 100
    capacity: buffer
    smoothing: 0
    deadline: 1
    late: {api: retry}
