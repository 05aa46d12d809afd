# A database runs at a third of its speed for twenty seconds. What do those who load a page see?
name: Brown-out
time_unit: s
until: 90s
parameters: {load: 200/s, connections: 6, room: 400}
queues:
  web: {arrivals: load, service: 1 / 40ms, servers: 16, next: {db: 0.7}}
  db:
    service: (1 - 2 / 3 * pulse(20s, 40s)) / 25ms
    servers: connections
    capacity: room
journeys:
  page: {from: web, target: 500ms}
