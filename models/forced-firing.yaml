# Northcote 5.3.1, Figure 5.5. When t1 fires it may force a token out of p2; if p2 is empty, its own
# token is lost. The places are busy with the probabilities of (5.18): 3/8, 5/12, 3/4 and 1/4.
name: Petri net with forced firing
parameters: {alpha: 0.75, beta: 0.2}
until: 100
queues: {p1: {}, p2: {}, p3: {}, p4: {}}
transitions:
  t0:
    rate: 1
    outcomes:
      - {p: alpha, put: {p1: 1}}
      - {p: 1 - alpha, put: {p2: 1}}
  t1:
    take: {p1: 1}
    rate: 2
    outcomes:
      - {p: beta, put: {p3: 1}}
      - {p: 1 - beta, force: {p2: 1}, put: {p4: 1}}
  t3: {take: {p3: 1}, rate: 0.2}
  t4: {take: {p4: 1}, rate: 1}
