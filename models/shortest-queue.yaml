# Gallay and Hongler, Figure 4. Joining the shorter queue locks the two cycles together.
# The left panel has load 1.25; the right one is --set load=0.9.
name: Loyal customers choosing the shorter queue
parameters: {load: 1.25}
until: 120000
queues:
  up: {service: 1 / 1.6, smoothing: 0, deadline: 2500, next: up}
  down: {service: 1 / 1.2, smoothing: 0, deadline: 2500, next: down}
dispatchers:
  door: {arrivals: load, shortest: [up, down]}
