# The database slows down as work piles up in it, because the open queries compete for memory.
# It can rest nearly idle, but past a tipping point the backlog feeds itself.
name: A database that thrashes
time_unit: s
parameters:
  load: 4
  speed: 8
ranges:
  load: [1, 7.5]
queues:
  db:
    arrivals: load
    service: speed / (1 + (seen / 12) ^ 2)
variables:
  # The length of the queue, smoothed over about two seconds.
  seen: {initial: 0, rate: (length(db) - seen) / 2}
until: 120
