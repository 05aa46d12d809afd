# Gallay and Hongler, section 2. A customer served within `patience` comes straight back; one who
# is not leaves. The queue fills until its customers turn late, empties like a siphon, and refills.
name: Loyal customers at one shop
parameters: {load: 0.6, patience: 300}
until: 10000
queues:
  shop: {arrivals: load, service: 1, smoothing: 0, deadline: patience, next: shop}
