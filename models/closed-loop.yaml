# A closed network: a fixed number of users think, then use the processor and perhaps the disk.
name: Users of one machine
time_unit: s
parameters: {users: 20}
until: 20
queues:
  thinking: {service: 1 / 4, servers: infinite, initial: users, next: cpu}
  cpu: {service: 12, next: {disk: 0.6, thinking: 0.4}}
  disk: {service: 9, next: cpu}
