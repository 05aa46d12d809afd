# A Jackson network. Requests that piled up at the web tier roll on through the other two.
# What `next` leaves over goes out of the network.
name: Three-tier service after an outage
time_unit: s
parameters: {load: 3, backlog: 12}
until: 20
queues:
  web: {arrivals: load, service: 8, initial: backlog, next: {app: 0.8}}
  app: {service: 7, next: {db: 0.6, web: 0.1}}
  db: {service: 5, next: {app: 0.3}}
