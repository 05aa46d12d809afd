# The API stops for `downtime` seconds while requests keep coming. Its buffer fills, and on
# recovery it sends the database more than that can take.
name: A service recovering from an outage
time_unit: s
parameters: {downtime: 10, buffer: 150}
start: steady
until: 120
queues:
  api:
    arrivals: 20
    service: 4 * (1 - pulse(10, 10 + downtime))
    servers: 10
    capacity: buffer
    next: {db: 0.6}
  db: {service: 6, servers: 3}
