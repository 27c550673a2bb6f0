# DC optimal power flow on the IEEE 14-bus grid, in two areas. The areas share only the flows on the
# three tie lines and the angles at their ends. The least cost is 2051.53 an hour, and the dual of each
# balance row in an area's own solution file is the price at that bus.
version: 1
graph: {edges: [[area-1, area-2]]}
agents:
  area-1:
    program:
      file: data/power-flow-area-1.lp
      shared: [p_8, p_9, p_10, va_4, va_5, va_6, va_7, va_9]
      strict: true
  area-2:
    program:
      file: data/power-flow-area-2.lp
      shared: [p_8, p_9, p_10, va_4, va_5, va_6, va_7, va_9]
      strict: true
