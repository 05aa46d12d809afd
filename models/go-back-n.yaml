# An error at the receiver discards the window of packets behind it, and has the bad one sent
# again. A batch does not return what it removes, so resending those is part of the arrival rate.
name: Go-back-N, as batch removal
parameters: {window: 4, error: 0.1}
until: 60
queues:
  sender: {arrivals: 3, service: 5, initial: 15, next: link}
  link: {service: 4, next: receiver}
  receiver: {service: 8, next: {sender: error / 2}}
signals:
  - {from: receiver, to: link, p: error / 2, batch: window}
