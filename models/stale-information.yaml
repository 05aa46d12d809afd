# Customers choose between two pools by lengths that are `lag` old, so they crowd into the one that was
# shorter. The fluid starts to swing at a lag of 0.36.
name: Two pools chosen on stale information
parameters: {lag: 0.5}
until: 20
queues:
  a:
    arrivals: 10 / (1 + exp(length(a, lag) - length(b, lag)))
    service: 1
    servers: infinite
    initial: 6
  b:
    arrivals: 10 / (1 + exp(length(b, lag) - length(a, lag)))
    service: 1
    servers: infinite
    initial: 4
