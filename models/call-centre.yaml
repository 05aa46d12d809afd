# Calls more than double for half an hour. A call takes 4 minutes, and a caller waits 5 on average
# before hanging up.
name: Call centre through a rush
time_unit: min
parameters: {rush: 9, staff: 25}
until: 120
queues:
  agents:
    arrivals: {steps: {0: 4, 30: rush, 60: 3}}
    service: 1 / 4
    servers: staff
    abandon: 1 / 5
