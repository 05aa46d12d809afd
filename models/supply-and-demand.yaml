# Northcote 3.4. Units pass two stages that share a workshop, then wait in a warehouse. An order
# takes one or three. Up to four units may be owed, so the stock can fall to -4.
name: Supply and demand with back-orders
parameters: {supply: 1, demand: 0.8}
until: 200
queues:
  cutting: {arrivals: supply, service: 4, next: assembly}
  assembly: {service: 3, next: stock}
  stock: {floor: -4, initial: 10}
  orders: {arrivals: demand, service: 2}
groups:
  workshop: {queues: [cutting, assembly], servers: 1}
signals:
  - {from: orders, to: stock, p: 1, batch: {1: 0.4, 3: 0.6}}
