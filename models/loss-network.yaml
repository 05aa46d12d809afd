# Northcote 5.3.3. A voice call needs one circuit on the east link, and a video call two on each.
# `steady` gives each kind's blocking probability.
name: Two links, voice and video calls
parameters: {east: 8, west: 6}
until: 10
queues:
  east: {initial: east}
  west: {initial: west}
  voice_setup: {arrivals: 3}
  video_setup: {arrivals: 1}
  voice: {}
  video: {}
transitions:
  connect_voice:
    take: {voice_setup: 1}
    rate: 20
    outcomes: [{force: {east: 1}, put: {voice: 1}}]
  connect_video:
    take: {video_setup: 1}
    rate: 20
    outcomes: [{force: {east: 2, west: 2}, put: {video: 1}}]
  end_voice:
    take: {voice: 1}
    rate: 1
    servers: infinite
    outcomes: [{put: {east: 1}}]
  end_video:
    take: {video: 1}
    rate: 0.5
    servers: infinite
    outcomes: [{put: {east: 2, west: 2}}]
