"""`tfvs.explain`: a ranking, why each of the others is out, and whether it had to be."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Unpack, overload

from tfvs.answers.solution import Solution
from tfvs.engine.meter import MEMORY, Meter
from tfvs.engine.methods import BUDGET
from tfvs.inputs.arguments import (
    DEFAULT_K,
    OWN_METHODS,
    Labelled,
    Number,
    OwnMethod,
    Pairs,
    chosen_k,
    method_named,
    whole_number,
)
from tfvs.inputs.keywords import ReadingOptions, naming_keywords
from tfvs.reading import read
from tfvs.solving import PAPER_METHODS, advising, meter_for, presentable, solve_instance
from tfvs.views.explanation import Explanation
from tfvs.views.standings import entrants_of
from tfvs_checker.formats.files import File
from tfvs_checker.trusted.certificate import Classes
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.rows import transposed

MAX_LISTED = 100_000  # there can be 3^(n/3), and each is held in memory
_UNTIED_BUDGET = BUDGET // 16  # for the answer without ties, which is only a remark


class _Keywords(ReadingOptions, total=False):
    method: OwnMethod
    k: int | None
    epsilon: Number | None
    list: int
    time_limit: float | None
    memory: int
    check: bool


@overload
def explain(graph: Labelled[Label], **options: Unpack[_Keywords]) -> Explanation[Label]: ...
@overload
def explain(graph: Pairs[Label], **options: Unpack[_Keywords]) -> Explanation[Label]: ...
@overload
def explain(graph: File, **options: Unpack[_Keywords]) -> Explanation[str]: ...
@overload
def explain(graph: object, **options: Unpack[_Keywords]) -> Explanation: ...
@naming_keywords()
def explain(
    graph: object,
    *,
    method: OwnMethod = "auto",
    k: int | None = None,
    epsilon: Number | None = None,
    list: int = 0,
    time_limit: float | None = None,
    memory: int = MEMORY // 10**6,
    check: bool = True,
    **options: Unpack[ReadingOptions],
) -> Explanation:
    """A Solution that also says why each node is removed, and whether every optimal set has it.

    Args:
        graph: Anything that `read` takes. It may be any digraph.
        method: "auto" stops after a fixed amount of work, and "exact" only at a limit. With
            "fast", "modified" or "paper", the set that is explained is that method's.
        k, epsilon: As for `solve`.
        list: List up to so many optimal sets.
        time_limit, memory: Seconds and megabytes. What is not settled by then is `undecided`.
        check: Have the checker accept the answer and the classes before they are returned.
        **options: Those of `read`.

    Raises:
        InternalError: If the checker rejects the answer or the classes.

    >>> game = explain([(0, 1), (1, 2), (2, 0)], weights=[1, 1, 2], list=5)
    >>> game.sometimes, game.never, sorted(game.optimal_sets), game.all_listed
    ((0, 1), (2,), [(0,), (1,)], True)
    """
    meter = explaining_meter(method, time_limit, memory, check)
    with advising(method):
        instance = read(graph, **options)
        return explain_instance(
            instance, method, chosen_k(k, epsilon), meter, list, options.get("unmet")
        )


def explaining_meter(method: str, time_limit: float | None, memory: int, check: bool) -> Meter:
    """Check the method and the limits. The classes take any digraph, whatever the method."""
    method_named(method, OWN_METHODS)
    return meter_for("auto", time_limit, memory, any_digraph=True, check=check)


def explain_instance(
    instance: Instance,
    method: str,
    k: int,
    meter: Meter,
    listed: int,
    unmet: str | None,
    stoppable: Callable[[], object] = lambda: None,
) -> Explanation:
    """`explain`, for an instance that has been read, with up to `listed` optimal sets.

    `stoppable` is called once a stop would leave something to show. `unmet` is the rule by which
    pairs that never met were read.
    """
    from tfvs.classifying import Classifier  # a plain solve never loads it

    def labels(names: Iterable[str]) -> tuple[Hashable, ...]:
        return tuple(instance.nodes[v] for v in instance.positions(names))

    if (listed := whole_number("the length of the list", listed, 0)) > MAX_LISTED:
        raise InputError(f"the list is limited to {MAX_LISTED:,} sets")
    own = None  # the method's own set, if that is to be shown in the place of the best
    if method in PAPER_METHODS:  # the page shows its run, which only its own certificate records
        own = presentable(instance, solve_instance(instance, method, k, meter), meter)
    stoppable()
    if method == "fast":
        own = solve_instance(instance, method, k, meter)
    classifier = Classifier(instance, method == "exact", meter)
    classes = classifier.classes()
    sets, complete = classifier.optimal_sets(listed) if listed else ([], None)
    cut_short = classes.undecided or (listed and complete is None)
    limit = classifier.limit if cut_short else None
    without_ties = _without_ties(instance, meter)
    shown = _with_classes(own or classifier.best, classifier.best, classes)
    shown = presentable(instance, shown, meter)
    return Explanation(
        **vars(replace(shown, limit=limit)),
        always=labels(classes.always),
        sometimes=labels(classes.sometimes),
        never=labels(classes.never),
        undecided=labels(classes.undecided),
        optimal_sets=tuple(map(labels, sets)) if listed else None,
        all_listed=complete,
        without_ties=without_ties,
        _entrants=entrants_of(instance, shown, classes),
        _instance=instance,
        _k=k,
        _unmet_as_ties=unmet == "tie",
    )


def _with_classes(shown: Solution, best: Solution, classes: Classes) -> Solution:
    """The set that is shown, with one certificate: of that set, the best bound, and the classes."""
    if shown.lower_bound > best.lower_bound:  # then `best` was cut short, and no class is decided
        best = shown
    if best.optimal and best.nodes != shown.nodes:
        classes = replace(classes, optimal_set=best.certificate.solution)
    shown = replace(shown, lower_bound=best.lower_bound)
    certificate = replace(
        best.certificate, solution=shown.certificate.solution, ratio=shown.ratio, classes=classes
    )
    return replace(shown, certificate=certificate)


def _without_ties(instance: Instance, meter: Meter) -> Solution | None:
    """The answer once tied pairs have no arc, if there are any."""
    rows = zip(instance.out, transposed(instance.out), strict=True)
    tied = [row & column & ~(1 << v) for v, (row, column) in enumerate(rows)]  # a loop is no tie
    out = tuple(row & ~partners for row, partners in zip(instance.out, tied, strict=True))
    if out == instance.out:
        return None
    untied = replace(instance, out=out)
    with meter.provisionally():
        found = solve_instance(untied, "auto", DEFAULT_K, meter, _UNTIED_BUDGET, any_digraph=True)
    return presentable(untied, found, meter)
