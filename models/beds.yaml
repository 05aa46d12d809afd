# Patients who need a ward bed wait in their emergency cubicle until there is one. Discharges slow down for two days.
name: Beds that block
time_unit: h
until: 10d
parameters: {cubicles: 30, beds: 120}
queues:
  emergency:
    arrivals: 8
    service_time: {lognormal: {mean: 2.5h, cv: 0.6}}
    servers: cubicles
    next: {ward: 0.25}
    target: {wait: 30min}
  ward:
    service: (1 - 0.5 * pulse(2d, 4d)) / 48h
    servers: beds
    capacity: beds
    when_full: block
    initial: 96
