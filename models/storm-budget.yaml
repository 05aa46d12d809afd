# The storm, cured by a budget: retries may add 5% to the load, which the database can still serve.
name: A retry budget
time_unit: s
parameters: {load: 280, outage: 10, attempts: 2, pause: 0, ratio: 0.05}
until: 900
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
    budget: {ratio: ratio, burst: 10}
