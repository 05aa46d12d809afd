# Guffens, Gelenbe and Bastin, Figure 1: one server works off eight customers.
name: One queue draining a backlog
until: 0.5
queues:
  server: {arrivals: 20, service: 100, initial: 8}
