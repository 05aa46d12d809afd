# Northcote 3.7.2. A bad packet is sent again until it passes; only then is its copy deleted.
name: Repeated verification protocol
parameters: {rate: 1, error: 0.2, copied: 0.8}
until: 100
queues:
  send: {arrivals: rate, service: 2, next: check}
  check: {service: 3, next: {send: error}}
  copies: {arrivals: copied * rate}
signals:
  - {from: check, to: copies, p: 1 - error}
