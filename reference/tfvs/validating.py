"""`tfvs.validate`: hand a solver to the harness, with the engine as an untrusted prover."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias, Unpack

from tfvs.answers.solution import Solution
from tfvs.checking import prove
from tfvs.engine.meter import Meter
from tfvs.inputs.arguments import AlgorithmName, Number, claimed, seconds, whole_number
from tfvs.inputs.keywords import OptionsButTies, Ties, naming_keywords, options_of
from tfvs.reading import weighted
from tfvs_checker.conformance.results import Validation
from tfvs_checker.conformance.settings import (
    CASES,
    MAX_NODES,
    MAX_WEIGHT,
    PAST_WORDS,
    RUN_CASES,
    Settings,
    run_nodes,
)
from tfvs_checker.formats.dialect import Dialect
from tfvs_checker.formats.files import File, located
from tfvs_checker.formats.options import Options
from tfvs_checker.reading import read_instances
from tfvs_checker.referee.run import ALGORITHM_1, Algorithm
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance

_SIGTERM_SECONDS = 120  # that the default number of cases takes, if each waits for SIGTERM
_FEWEST_CASES = 50  # however long that wait is

_Answer: TypeAlias = Iterable[Hashable] | Solution | Certificate


@naming_keywords()
def validate(
    solver: Callable[[Instance[int]], _Answer] | Sequence[str],
    *,
    exact: bool = False,
    k: int | None = None,
    ratio: Number | None = None,
    unweighted: bool = False,
    fractional: bool = False,
    two_cycles: bool = False,
    ties: Ties | bool | None = False,
    quasi_transitive: bool = False,
    hard: bool = False,
    max_nodes: int | None = None,
    max_weight: int = MAX_WEIGHT,
    cases: int | None = None,
    search: bool = True,
    seed: int = 0,
    time_limit: float = 10,
    sigterm: float | None = None,
    jobs: int | None = None,
    progress: Callable[[str], object] = lambda _: None,
    digraphs: bool = False,
    instances: File | None = None,
    send: str = "pace",
    answer_from: int | None = None,
    count_first: bool = False,
    stop: Callable[[], bool] = lambda: False,
    algorithm: AlgorithmName | None = None,
    **options: Unpack[OptionsButTies],
) -> Validation:
    """Look for a case on which a solver breaks its claim, and shrink it.

    A pass means that no fault was found, and does not prove the solver right. With no claim, the
    only test is that each answer leaves no cycle. By default the cases are tournaments with
    integer weights.

    Args:
        solver: A function from an Instance, whose nodes are 1 to n, to the nodes to remove, a
            Solution that has them, or a certificate. Or the words of a command, which uses standard
            input and output unless "{instance}" or "{answer}" stands for the path of a file.
        exact: The claim: every answer is optimal.
        k: The claim: every answer is within 2+1/k of the optimum.
        ratio: The claim: every answer is within this ratio.
        algorithm: With k, the claim that the "paper" or the "modified" Algorithm 2 could have given
            every answer, or "1" for Algorithm 1. An answer may then be a whole run, as a Trace.
        unweighted: Send no weights.
        fractional: Send weights p/q too.
        two_cycles: Send tied pairs too, with an arc each way.
        ties: True means `two_cycles`. A rule is for reading `instances`, as in `read`.
        quasi_transitive: Send quasi-transitive digraphs too.
        digraphs: Send any digraph without loops, which includes those two kinds.
        hard: Send cases whose optimum has dozens of nodes too.
        instances: A folder of your own files to send too, whatever their size and class.
        max_nodes: The most nodes in a case. The default is 260. With `algorithm` it is 10 to 16,
            but for a few easy cases of 17, 33 and 65 nodes.
        max_weight: The largest weight to send.
        cases: How many to send. The default is 3,000, or 600 with `algorithm`, and fewer with
            `sigterm`.
        search: Spend some of the cases on a search for the solver's worst ratio.
        seed: The same seed gives the same cases and the same report.
        answer_from: 0 or 1, if answers number the nodes in their order, from this.
        count_first: Each answer starts with the number of its nodes.
        send: The format that a command reads: any that `tfvs convert` writes.
        time_limit: The seconds that a command gets for each case. A function has no limit.
        sigterm: Ask a command for its answer by SIGTERM, after so many seconds.
        jobs: How many copies of a command run at once. The default is one for each core.
        progress: Gets a line of text now and then.
        stop: Once it returns True, the run ends with what it has found.
        **options: Those of `read`, for every file of `instances`.

    >>> result = validate(lambda instance: instance.nodes, k=3, cases=50)
    >>> result.verdict, result.failures[0].instance
    ('refuted', '1 0 0\\n\\n')
    """
    # These are too slow to load for every solve.
    from tfvs_checker.conformance.convention import Convention
    from tfvs_checker.conformance.examiner import Examiner
    from tfvs_checker.conformance.harness import Harness
    from tfvs_checker.conformance.own_cases import own_cases
    from tfvs_checker.conformance.runner import Command, Function

    # Which cases to send, and how many.
    claim = claimed(exact, k, ratio, algorithm)
    most_nodes, default_cases = MAX_NODES, CASES
    past_words: tuple[int, ...] = ()
    if isinstance(claim, Algorithm):
        if digraphs or hard:
            raise InputError("the claim of an algorithm takes neither digraphs nor hard")
        most_nodes, default_cases = run_nodes(claim.k), RUN_CASES
        past_words = PAST_WORDS
    if max_nodes is not None:
        most_nodes = whole_number("max_nodes", max_nodes, 0)
        past_words = tuple(n for n in past_words if n <= most_nodes)
    if unweighted and fractional:
        raise InputError("give unweighted or fractional, not both")
    max_weight = whole_number("max_weight", max_weight, 1)
    if max_weight > 10**1000:
        raise InputError("max_weight is past the limit of 10^1000")
    if seconds(sigterm) and cases is None:  # such a solver uses all of its time in every case
        cases = max(_FEWEST_CASES, min(default_cases, int(_SIGTERM_SECONDS / (sigterm or 1))))
    cases = whole_number("cases", default_cases if cases is None else cases, 1)
    jobs = whole_number("jobs", (os.cpu_count() or 1) if jobs is None else jobs, 1)
    seed = whole_number("the seed", seed, 0)
    convention = Convention(send, Dialect(answer_from, bool(count_first)))
    rule = ties if isinstance(ties, str) else None
    weights = options.get("weights")
    reading = options_of({**options, "ties": rule})
    if instances is None and (weights is not None or reading != Options()):
        raise InputError("the options for reading apply to your own instances, and none are given")
    settings = Settings(
        unweighted=unweighted,
        fractional=fractional,
        ties=two_cycles or digraphs or (bool(ties) and not rule),
        quasi_transitive=quasi_transitive or digraphs,
        hard=hard,
        max_nodes=most_nodes,
        max_weight=max_weight,
        digraphs=digraphs,
        past_words=past_words,
    )
    if claim == ALGORITHM_1 and (settings.ties or settings.quasi_transitive):
        raise InputError("Algorithm 1 takes only tournaments")
    settings = convention.narrowed(settings)

    # How to call the solver.
    run: Command | Function
    runs = algorithm is not None
    if callable(solver):
        if send != "pace":
            raise InputError("send is for commands: a function gets an Instance")
        run = Function(lambda case: _answer(solver(_numbered(case)), runs), runs)
    elif isinstance(solver, list | tuple) and solver:
        words = [os.fspath(word) for word in solver]
        run = Command(words, seconds(time_limit) or 10, sigterm, convention, stop)
    else:
        raise InputError("a solver is a function, or a command as a list of words")

    # The user's own cases.
    if instances == "":  # an unset shell variable must not pass for the current folder
        raise InputError("the name of the folder of instances is empty")
    own = {}
    if instances is not None:
        own = own_cases(instances, partial(_read, weights), reading, convention, settings, stop)
    examiner = Examiner(run, convention, _prove, jobs, progress, stop)
    for case, file in own.items():
        with located(file):  # refuse what the algorithm does not take, before the run
            if isinstance(claim, Algorithm):
                examiner.rules(claim, case)
    return Harness(examiner, claim, settings, own).run(cases, search, seed)


def _read(weights: object, file: Path, options: Options) -> Iterator[Instance]:
    """The instances in a file of the folder, or none if it is the file of weights."""
    if not (isinstance(weights, str | os.PathLike) and Path(weights).resolve() == file.resolve()):
        yield from (weighted(each, weights, options) for each in read_instances(file, options))


def _numbered(case: Instance) -> Instance[int]:
    """The same case under a type that says that its nodes are the integers 1 to n."""
    return Instance(tuple(range(1, len(case.nodes) + 1)), case.out, case.weights)


def _prove(case: Instance, effort: str, watch: Callable[[str], bool]) -> Certificate:
    return prove(case, effort, Meter(watch=watch))


def _answer(answer: _Answer, runs: bool) -> Iterable[Hashable] | Certificate:
    """In the place of a Solution, its nodes, or with `runs` its JSON and trace."""
    if not isinstance(answer, Solution):
        return answer
    return answer.as_json() | {"trace": answer.trace} if runs else answer.nodes
