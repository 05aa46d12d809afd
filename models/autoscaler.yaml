# An autoscaler sizes the fleet by the backlog, and its replicas take a minute to start or stop. By then
# the backlog has gone, so it oscillates. --set lag=5 calms it.
name: An autoscaler with a lag
time_unit: s
parameters: {lag: 60, each: 150}
until: 15min
queues:
  api:
    arrivals: 150 + 250 * step(2min)
    service: 20
    servers: replicas
variables:
  replicas: {initial: 10, every: 5s, delay: lag, set: 10 + floor(length(api) / each), min: 10, max: 60}
