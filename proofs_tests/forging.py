"""Certificates that no solver would write: tight ones for any digraph, and damaged ones."""

from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from itertools import count, permutations

from proofs_tests.second_checker import Table
from proofs_tests.support import brute_force, is_feedback_set
from tfvs import Instance
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)
from tfvs_checker.trusted.instance import members

ONE = Fraction(1)


def random_digraph(rng, most=7, loops=0.05):
    nodes, density = range(1, rng.randint(0, most) + 1), rng.random()
    arcs = [(u, v) for u, v in permutations(nodes, 2) if rng.random() < density / (1 + 2 * (u > v))]
    arcs += [(v, v) for v in nodes if rng.random() < loops]
    lightest, heaviest = rng.choice([(1, 1), (0, 1), (0, 4), (1, 4)])
    weights = {v: rng.randint(lightest, heaviest) for v in nodes}
    return Instance.from_arcs(arcs, nodes=nodes, weights=weights)


def named_arcs(instance):
    return {(str(u), str(v)) for u, v in instance.arcs()}


def by_table(instance, rng):
    """A table of lemmas on random sets and of random reaches, each as tight as the rules allow."""
    order = sorted(range(len(instance.out)), key=lambda v: v + rng.randint(0, 3))
    names = tuple(instance.names[v] for v in order)
    weights = tuple(int(instance.weights[v]) for v in order)
    part = Part(names, ONE, weights, (), rng.random() < 0.4, rng.random() < 0.4)
    table = Table(named_arcs(instance), part)
    entries = []

    def best_hint(v, nodes):
        hint = min(range(len(table.lemmas)), key=lambda hint: table.ending_in(v, nodes, hint))
        return rng.choice([hint, hint - len(table.lemmas)])

    def prove(nodes):
        for bound in count():
            hints = tuple(best_hint(v, nodes) for v in table.tested(nodes, bound))
            lemma = Lemma(sum(1 << v for v in nodes), bound, hints)
            if table.take(lemma):
                entries.append(lemma)
                break

    for v in rng.choices(range(len(order)), k=2 * len(order)):
        prove(frozenset(u for u in table.before[v] if rng.random() < 0.8))
        if rng.random() < 0.6:
            entries.append(Reach(v, rng.choice([0, *[best_hint(v, table.nodes)] * 3])))
            table.take(entries[-1])
    prove(frozenset(v for v in table.nodes if rng.random() < 0.9))
    return replace(part, lemmas=tuple(entries))


def by_branching(instance, rng):
    """A deduction of the optimum, with cycles, blocks, and a sum for each case."""
    weights = tuple(map(int, instance.weights))
    loss, facts = int(brute_force(instance)), []

    def add(fact):
        facts.append(fact)
        return len(facts)

    def lose_one(cycle):
        chordless = sum(instance.out[u] >> v & 1 for u in cycle for v in cycle) == len(cycle)
        if chordless and len(cycle) == 3 and rng.getrandbits(1):
            return Block(cycle, (1, 1, 1), (Lemma(7, 2, (0, 0, 0)),), False, rng.random() < 0.5)
        return Cycle(cycle)

    def exclude(removed, kept):
        """The number of the fact that not all of `removed` go while all of `kept` stay."""
        if sum(weights[v] for v in removed) >= loss:
            premises, own = {0: 1}, loss + sum(weights)
        elif cycle := kernel.find_cycle(instance.out, sum(1 << v for v in kept)):
            premises, own = {add(lose_one(tuple(cycle))): 1}, 1
        else:
            v = len(removed) + len(kept)
            premises, own = {exclude([*removed, v], kept): 1, exclude(removed, [*kept, v]): 1}, 2
        premises[len(facts) + 1] = own
        signs = (-1,) * len(removed) + (1,) * len(kept)
        fact = (*removed, *kept), signs, 1 - len(removed)
        return add(Sum(*fact, tuple(premises), tuple(premises.values())))

    exclude([], [])
    return Deduction(instance.names, ONE, weights, loss, tuple(facts))


def claiming(instance, *parts):
    """An optimal set, with all that some parts seem to prove about it."""
    sets = sorted(map(members, range(1 << len(instance.out))), key=instance.weight_of)
    best = next(s for s in sets if is_feedback_set(instance, [instance.nodes[v] for v in s]))
    bound = sum((part.unit * part.loss for part in parts), Fraction(0))
    ratio = max(ONE, instance.weight_of(best) / bound) if bound > 0 else ONE
    return Certificate(tuple(instance.names[v] for v in best), ratio, bound, parts)


def damaged(value, rng):
    """The value with one change, anywhere inside it. The types stay."""
    if isinstance(value, Lemma | Reach):
        name = rng.choice(value._fields)
        return value._replace(**{name: damaged(getattr(value, name), rng)})
    if is_dataclass(value):
        names = [field.name for field in fields(value) if getattr(value, field.name) is not None]
        deep = [name for name in names if name in ("parts", "facts", "lemmas", "classes")]
        name = rng.choice(names + deep * 6)
        return replace(value, **{name: damaged(getattr(value, name), rng)})
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return str(rng.randint(0, 9))
    if isinstance(value, int):
        return rng.choice([value + 1, value - 1] * 4 + [0, ~value, -value, value + 2**64])
    if isinstance(value, Fraction):
        return rng.choice([value * 2, value / 2, -value, value + Fraction(rng.choice((1, -1)), 99)])
    if not value:
        return value
    items, i = list(value), rng.randrange(len(value))
    change = rng.randrange(10)
    if change == 0:
        del items[i]
    elif change == 1:
        items.insert(i, rng.choice(items))
    elif change == 2:
        items.insert(rng.randrange(len(items)), items.pop(i))
    else:
        items[i] = damaged(items[i], rng)
    return tuple(items)


def forged(certificate, rng):
    """A damaged certificate. Half of them claim all that their parts now seem to prove."""
    certificate = damaged(certificate, rng)
    if rng.getrandbits(1):
        return certificate
    claim = sum((part.unit * part.loss for part in certificate.parts), Fraction(0))
    return replace(certificate, ratio=99 * ONE, lower_bound=claim)
