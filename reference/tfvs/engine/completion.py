"""Theorem 2 on bitsets: recognise a quasi-transitive digraph, and direct its missing pairs."""

from collections.abc import Sequence

from tfvs.engine.bits import closure, descending, highest, strong_components, transpose


class Arcs:
    """A digraph's out-neighbours, in-neighbours and non-neighbours. Loops are left aside."""

    def __init__(self, out: Sequence[int]) -> None:
        out = [row ^ 1 << v if row >> v & 1 else row for v, row in enumerate(out)]
        self.out, self.into = out, transpose(out)
        self.everything = (1 << len(out)) - 1
        self.apart = [self.everything ^ (out[v] | self.into[v] | 1 << v) for v in range(len(out))]

    def open_path(self) -> tuple[int, int, int] | None:
        """Nodes u → v → z with no arc between u and z. None if the digraph is quasi-transitive."""
        for u, (onward, apart) in enumerate(zip(self.out, self.apart, strict=True)):
            if apart.bit_count() <= onward.bit_count():  # go through the smaller of the two
                for z in descending(apart):
                    if between := onward & self.into[z]:
                        return u, highest(between), z
            else:
                for v in descending(onward):
                    if ends := self.out[v] & apart:
                        return u, v, highest(ends)
        return None

    def before(self) -> list[int]:
        """For each v, the nodes that beat it in the completion. Tied nodes do not."""
        before = [into & ~out for into, out in zip(self.into, self.out, strict=True)]
        if any(self.apart):
            earlier = 0
            for v in self._order():
                before[v] |= self.apart[v] & earlier
                earlier |= 1 << v
        return before

    def _order(self) -> list[int]:
        """The canonical decomposition's order, as in `tfvs.paper.theorem2`."""
        order = []
        stack = [self.everything]
        while stack:
            nodes = stack.pop()
            if nodes.bit_count() == 1:
                order.append(highest(nodes))
                continue
            parts = strong_components(self.out, self.into, nodes)
            if len(parts) == 1:  # a strong set splits into the components of `apart`
                parts = []
                while nodes:
                    parts.append(closure(highest(nodes), self.apart, nodes))
                    nodes ^= parts[-1]
            stack.extend(reversed(parts))
        return order
