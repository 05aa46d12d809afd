# Gallay and Hongler, 3.2, with a uniform service time in place of rare failures. Wide enough noise
# makes some loyal customers late, which frees `up` for newcomers.
name: Noisy service keeps the second queue stable
parameters: {load: 1.11, half_width: 0.35}
until: 200000
queues:
  up:
    service_time: {uniform: [1 - half_width, 1 + half_width]}
    deadline: 30
    next: up
  down: {service_time: {deterministic: 1}}
dispatchers:
  door: {arrivals: load, threshold: {first: up, below: 29, else: down}}
