# Northcote 3.5. A hunting fox is a signal. It finds its prey with a probability that rises with
# their number, and comes home if it does; else it starves. Stable for `diet` from 0.2 to 0.8.
name: One predator, two prey
parameters: {diet: 0.55}
until: 30
queues:
  fox: {arrivals: 0.6, service: 6, speed: n / (n + 1)}
  hare: {arrivals: 0.2, speed: n / (n + 1), signal_effect: speed}
  vole: {arrivals: 0.2, speed: n / (n + 1), signal_effect: speed}
signals:
  - {from: fox, to: hare, p: diet, move: {fox: 1}}
  - {from: fox, to: vole, p: 1 - diet, move: {fox: 1}}
