# Northcote's Table 5.1: the net of forced-firing.yaml, closed by an environment that holds K tokens.
# A token in p4 stands for two, and the last free token never goes to p2, where the net would stop.
name: Forced firing, closed
until: 60
parameters: {K: 5}
queues:
  environment: {initial: K, service: 1, next: {p1: 0.75, p2: 0.25}}
  p1: {}
  p2: {capacity: K - 1, when_full: skip, next: p1}
  p3: {service: 0.2, next: environment}
  p4: {}
transitions:
  t1:
    take: p1
    rate: 2
    outcomes:
      - {p: 0.2, put: p3}
      - {p: 0.8, force: p2, put: p4, else: environment}
  t4: {take: p4, rate: 1, outcomes: [{put: {environment: 2}}]}
