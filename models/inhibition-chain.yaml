# Guffens, Gelenbe and Bastin, Figures 3 to 5. Whoever leaves the last queue becomes a signal that
# removes a customer from the first. That brake comes late, so the first queue overshoots.
name: Chain with inhibition
parameters: {load: 15, mu: 10}
until: 40
queues:
  q1: {arrivals: load, service: mu, next: q2}
  q2: {service: mu, next: q3}
  q3: {service: mu, next: q4}
  q4: {service: mu, next: q5}
  q5: {service: mu}
signals:
  - {from: q5, to: q1, p: 1}
