# The storm, cured by shedding: behind a buffer of two thirds of a second's work nobody is late.
name: Shedding load
time_unit: s
parameters: {load: 280, outage: 10, attempts: 2, pause: 0, buffer: 200}
until: 300
queues:
  db:
    service: 300 * (1 - pulse(20, 20 + outage))
    capacity: buffer
clients:
  app:
    arrivals: load
    to: db
    timeout: 1s
    attempts: attempts
    backoff: pause
