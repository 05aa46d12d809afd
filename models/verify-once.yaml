# Northcote 3.7.1. Checking an original packet releases its copy, which is sent once more if the
# original was bad. With a copy of every packet the store is critically loaded and never settles.
name: Once-only verification protocol
parameters: {rate: 1, error: 0.2, copied: 0.8}
until: 100
queues:
  send: {arrivals: rate, service: 2, next: check}
  resend: {service: 2, next: recheck}
  check: {service: 3}
  recheck: {service: 3}
  copies: {arrivals: copied * rate}
groups:
  link: {queues: [send, resend], servers: 1}
  checker: {queues: [check, recheck], servers: 1}
signals:
  - {from: check, to: copies, p: 1, move: {resend: error}}
