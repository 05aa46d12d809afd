# A search asks three shards at once, and answers when the last has. One shard slows down for twenty seconds.
name: Fan-out
time_unit: s
until: 60s
parameters: {slowdown: 0.5}
queues:
  a: {service: 1 / 30ms, servers: 4}
  b: {service: 1 / 30ms, servers: 4}
  c: {service: '(1 - slowdown * pulse(20s, 40s)) / 30ms', servers: 4}
  merge: {service: 1 / 5ms, servers: 2}
forks:
  search: {arrivals: 60/s, branches: [a, b, c], next: merge}
journeys:
  query: {from: search, target: 250ms}
