# The storm of Bronson, Aghayev, Charapko and Zhu, "Metastable Failures in Distributed Systems" (2021).
# After ten seconds of outage every attempt is late, and one retry doubles the load for good.
name: An outage that never ends
time_unit: s
parameters: {load: 280, outage: 10, attempts: 2, pause: 0}
until: 300
queues:
  db:
    service: 300 * (1 - pulse(20, 20 + outage))
clients:
  app:
    arrivals: load
    to: db
    timeout: 1s
    attempts: attempts
    backoff: pause
