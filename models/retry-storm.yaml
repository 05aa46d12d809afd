# A client that waits more than a second retries, though its first request is still served. After
# a two-second spike the retries alone keep the service down. --set retry=0.3 cures it.
name: A short spike that never ends
time_unit: s
parameters: {spike: 140, retry: 0.9}
until: 60
queues:
  api:
    arrivals: 60 + spike * pulse(10, 12)
    service: 100
    smoothing: 0
    deadline: 1
    late: {api: retry}
