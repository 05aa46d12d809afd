# Members and the public call the same agents. A campaign doubles the public's calls for half an hour.
name: Two lines
time_unit: min
until: 120
parameters: {staff: 50}
queues:
  members: {arrivals: 3, service: 1 / 5min, patience: {exponential: 3min}, target: {wait: 20s}}
  public: {arrivals: '7 + 7 * pulse(30, 60)', service: 1 / 4min, patience: {exponential: 5min}, target: {wait: 1min}}
groups:
  agents: {queues: [members, public], servers: staff, order: priority}
