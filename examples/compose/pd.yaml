# Method (4), with the parameters of the paper's section 5.
version: 1
listen: 0.0.0.0:7000
plaintext: true # the compose network is private
graph: {file: graph.txt}
method:
  name: pd
  step: {scale: 3, power: 1}
  epsilon: {scale: 3, power: 1}
stop: {rounds: 10000}
reference: 5
