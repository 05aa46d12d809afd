parameters: {load: 1}
until: 20
queues:
  a: {arrivals: load, service: 4}
