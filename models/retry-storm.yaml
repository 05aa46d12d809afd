# A customer who is served after more than a second comes back. After a two-second spike they alone
# keep the service down; --set retry=0.3 cures it. For clients that retry at a timeout, see storm.yaml.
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
