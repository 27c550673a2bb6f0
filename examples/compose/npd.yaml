# Method (16), with a step that decays slowly enough to reach x* = 5 and still meets (13).
version: 1
listen: 0.0.0.0:7000
plaintext: true # the compose network is private
graph: {file: graph.txt}
method:
  name: npd
  step: {scale: 20, power: 0.6}
  epsilon: {scale: 3, power: 1}
  floor: 0.1
stop: {rounds: 3000}
reference: 5
