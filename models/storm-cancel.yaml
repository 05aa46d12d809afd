# The storm, cured by cancelling: the database does no work for which nobody waits.
name: Cancelling late attempts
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
    cancel: true
