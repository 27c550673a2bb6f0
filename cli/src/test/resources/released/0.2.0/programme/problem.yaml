version: 1
graph: {kind: path}
agents:
  west: {program: {file: west.lp, shared: [flow]}}
  east: {program: {file: east.lp, shared: [flow]}}
stop: {max-rounds: 30}
