# A request keeps its thread while it waits for the database, which slows down for five seconds.
name: Thread pool
time_unit: s
until: 25s
parameters: {pool: 50}
queues:
  page: {arrivals: 300/s, service: 1 / 40ms, servers: infinite, next: db}
  db: {service: '(1 - 0.75 * pulse(5s, 10s)) / 10ms', servers: 6}
  health: {arrivals: 10/s, service: 1 / 2ms, servers: infinite}
groups:
  threads: {queues: [page, db, health], limit: pool}
journeys:
  probe: {from: health, target: 1s}
  request: {from: page, target: 500ms}
