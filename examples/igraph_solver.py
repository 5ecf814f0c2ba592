"""igraph's exact solver as a PACE solver: tfvs validate --exact -- python igraph_solver.py"""

import sys

import igraph

header, *lines = (line.split() for line in sys.stdin if not line.startswith("%"))
weights = [int(line.pop(0)) if header[2] == "10" else 1 for line in lines]
arcs = [(u, int(v) - 1) for u, line in enumerate(lines) for v in line]
for v in igraph.Graph(len(lines), arcs, directed=True).feedback_vertex_set(weights or None):
    print(v + 1)
