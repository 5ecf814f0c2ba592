from random import Random

import pytest

from tfvs.engine import bits, tuning


@pytest.mark.parametrize("density", [0.002, 0.5])
@pytest.mark.parametrize("n", [0, 1, 2, 7, 8, 9, 64, 300])
def test_matrices_against_their_entries(n, density, monkeypatch):
    rng = Random(n)
    entries = [[rng.random() < density for _ in range(n)] for _ in range(n)]
    rows = [bits.bitset(u for u in range(n) if row[u]) for row in entries]
    assert bits.transpose(rows) == [sum(entries[u][v] << u for u in range(n)) for v in range(n)]
    for band in 3, 128:
        monkeypatch.setattr(tuning, "BAND", band)
        for nodes in rng.sample(range(n), n * 2 // 3), rng.sample(range(n), min(n, 1)):
            wanted = [sum(entries[v][u] << i for i, u in enumerate(nodes)) for v in nodes]
            assert bits.submatrix(rows, nodes) == wanted
