# Gallay and Hongler, 3.2. Without failures `up` freezes full of loyal customers, and `down` is
# overloaded. A rare long service makes them all late, which frees `up` for newcomers.
name: Rare failures keep the second queue stable
parameters: {load: 1.1, failure: 0.006}
until: 200000
queues:
  up:
    service_time: {discrete: [[1, 1 - failure], [3, failure]]}
    deadline: 30
    next: up
  down: {service_time: {deterministic: 1}}
dispatchers:
  door: {arrivals: load, threshold: {first: up, below: 29, else: down}}
