"""`make bench-referee`: the seconds of `tfvs.check` on the claim of Algorithm 2 at k = 2."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from random import Random
from statistics import median
from time import process_time

import tfvs
from tfvs_checker.conformance import families
from tfvs_checker.referee.loop import Loop
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm, ReportedRun

SMALL, LARGE, SEEDS = 12, 200, 100
WEIGHTS = "unit", "small", "uniform", "huge"
FAMILIES = (
    *("random", "noisy-transitive", "near-transitive", "banded", "vertex-cover", "overlapping"),
    *("substituted", "ties", "quasi-transitive"),
)


def run_on(instance: tfvs.Instance, rng: Random, k: int = 2, turns: int = LARGE) -> ReportedRun:
    """At most so many turns of the loop. On a small instance, each set is drawn at random."""
    rules = Rules(instance, Algorithm("paper", k), lambda part: [tfvs.solve(part).certificate])
    loop = Loop(rules)
    position = loop.start
    while (nodes := loop.obstruction(position.remaining)) and len(position.charges) < turns:
        if len(instance.nodes) <= SMALL:
            nodes = rng.choice(loop.options(position.remaining))
        position = loop.charged(position, nodes)
    return loop.run(position, rules.optima.lightest(position.remaining, position.left))


def answers() -> Iterator[tuple[str, tfvs.Instance, object]]:
    for seed in range(SEEDS):
        rng = Random(seed)
        instance = families.generate("random", SMALL, WEIGHTS[seed % 4], True, rng)
        for name, run in (
            ("a valid run", run_on(instance, rng)),
            ("stopping after one charge", run_on(instance, rng, turns=1)),
            ("charging triangles", run_on(instance, rng, k=1)),
        ):
            yield f"nodes from {name}, n = {SMALL}", instance, run.as_json(instance.names)["output"]
        yield f"every node, n = {SMALL}", instance, instance.nodes
    for family in FAMILIES:
        for weights in WEIGHTS:
            instance = families.generate(family, LARGE, weights, True, rng := Random(0))
            yield f"a run, n = {LARGE}", instance, run_on(instance, rng).as_json(instance.names)


def main() -> None:
    results = defaultdict(list)
    for name, instance, answer in answers():
        assert isinstance(answer, dict | list | tuple)
        started = process_time()
        verdict = tfvs.check(instance, answer, algorithm="paper", k=2).verdict
        results[name].append((process_time() - started, verdict))
    print("| answer | verified | refuted | undecided | median | slowest decided |")
    print("| --- | --: | --: | --: | --: | --: |")
    for name, rows in results.items():
        counts = Counter(verdict for _, verdict in rows)
        cells = [counts[verdict] for verdict in ("verified", "refuted", "undecided")]
        middle = median(seconds for seconds, _ in rows)
        slowest = max(seconds for seconds, verdict in rows if verdict != "undecided")
        print(f"| {name} | {' | '.join(map(str, cells))} | {middle:.2f} s | {slowest:.2f} s |")


if __name__ == "__main__":
    main()
