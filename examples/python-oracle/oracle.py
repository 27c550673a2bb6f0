"""Serves a private convex function to a Saddlemesh agent: oracle.py PORT SITE."""
import math
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc

PROTOS = Path(__file__).resolve().parents[2] / "proto/src/main/proto/saddlemesh/v1"
with tempfile.TemporaryDirectory() as stubs:
    protoc = [sys.executable, "-W", "ignore", "-m", "grpc_tools.protoc", f"-I{PROTOS}"]
    subprocess.run([*protoc, f"--python_out={stubs}", f"--grpc_python_out={stubs}", "oracle.proto"], check=True)
    sys.path.append(stubs)
    import oracle_pb2
    import oracle_pb2_grpc


class Oracle(oracle_pb2_grpc.OracleServicer):
    """f(x) = |x - c|_1 + site * |x - c|_inf, for a centre c that only this process knows."""

    def __init__(self, site):
        self.site = site

    def Evaluate(self, request, context):
        gaps = [x - 3 * math.sin(self.site * (j + 1)) for j, x in enumerate(request.x)]
        widest = max(range(len(gaps)), key=lambda j: abs(gaps[j]))
        slope = [math.copysign(1, gap) for gap in gaps]
        slope[widest] *= 1 + self.site
        value = sum(map(abs, gaps)) + self.site * abs(gaps[widest])
        # An inexact answer would aim for request.budget, and report its epsilon.
        return oracle_pb2.EvaluateResponse(value=value, subgradient=slope)


server = grpc.server(ThreadPoolExecutor(1), options=[("grpc.so_reuseport", 0)])
oracle_pb2_grpc.add_OracleServicer_to_server(Oracle(int(sys.argv[2])), server)
port = server.add_insecure_port(f"127.0.0.1:{sys.argv[1]}")
server.start()
print(f"listening on 127.0.0.1:{port}", flush=True)
server.wait_for_termination()
