"""A small exact solver that speaks any dialect. With `faulty`, it overlooks the weights, or,
if there are none, never removes more than one node.

Usage: dialect_solver.py [faulty] [from0] [count] [line] [chatty] [FORMAT] [in=FILE] [out=FILE]
"""

import sys

flags = dict((word + "=").split("=")[:2] for word in sys.argv[1:])
with open(flags.get("in", 0)) as source:
    lines = source.read().splitlines()

if "arcs" in flags:
    arcs = {tuple(int(v) - 1 for v in line.split(",")) for line in lines[1:]}
    weights = [1] * (max(map(max, arcs)) + 1)
elif "matrix" in flags:
    rows = [line.split(",")[1:] for line in lines[1:]]
    arcs = {(u, v) for u, row in enumerate(rows) for v, cell in enumerate(row) if cell == "1"}
    weights = [1] * len(rows)
elif "digraph6" in flags:
    weights = [1] * (n := ord(lines[0][1]) - 63)
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in lines[0][2:])
    arcs = {divmod(i, n) for i, bit in enumerate(bits) if bit == "1"}
else:
    header, *rows = ([int(word) for word in line.split()] for line in lines)
    weights = [row.pop(0) if header[2] else 1 for row in rows]
    arcs = {(u, v - 1) for u, row in enumerate(rows) for v in row}

nodes = range(len(weights))
acyclic = [frozenset()]
seen = set(acyclic)
for kept in acyclic:
    larger = {kept | {v} for v in nodes if not any((v, u) in arcs for u in kept)} - seen
    seen |= larger
    acyclic += sorted(larger, key=sorted)
best = max(acyclic, key=lambda kept: sum(1 if "faulty" in flags else weights[v] for v in kept))
answer = [v + ("from0" not in flags) for v in nodes if v not in best]
if "faulty" in flags and {"arcs", "matrix", "digraph6"} & flags.keys():
    del answer[1:]

text = (" " if "line" in flags else "\n").join(
    map(str, [len(answer)] * ("count" in flags) + answer)
)
if "chatty" in flags:
    text = f"c 1 2 3\n#4\n{text}\n% done"
if "out" in flags:
    print("a log, which is no answer")
    with open(flags["out"], "w") as file:
        print(text, file=file)
else:
    print(text)
