"""How a solver is spoken to: the format that it reads, and the dialect in which it answers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from tfvs_checker.conformance.families import instance_of
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.formats.convert import MODELS, ONE_A_LINE, WITH_WEIGHTS, WRITERS
from tfvs_checker.formats.dialect import PLAIN, Dialect
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.solution import parse_solution
from tfvs_checker.referee.reading import run_in
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun, mask
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance

_SUFFIXES = {
    "pace": "gr",
    "arcs": "csv",
    "matrix": "csv",
    "digraph6": "d6",
    "gentourng": "txt",
    "wcnf2022": "wcnf",
}
_FEWEST_NODES = {"arcs": 2, "matrix": 1, "gentourng": 2}


@dataclass(frozen=True)
class Convention:
    """Cases have the nodes 1 to n. nauty's formats hold no labels, and count from 0."""

    send: str = "pace"
    dialect: Dialect = PLAIN

    def __post_init__(self) -> None:
        if self.send not in WRITERS:
            raise InputError(f"--send must be one of {', '.join(WRITERS)}")

    @property
    def file_name(self) -> str:
        """For the input, since some solvers go by the suffix."""
        return f"instance.{_SUFFIXES.get(self.send, self.send)}"

    @property
    def spoken(self) -> Dialect:
        """The dialect of an answer, as `check` needs it beside the case in PACE format."""
        if self.send in ONE_A_LINE and self.dialect.answer_from is None:
            return replace(self.dialect, answer_from=0)
        return self.dialect

    def text(self, case: Instance) -> str:
        return "".join(WRITERS[self.send](case))

    def positions(self, nodes: Sequence[Hashable], printed: bool, case: Instance) -> list[int]:
        """The nodes that an answer names: in `printed` lines, or else one by one."""
        if not printed or all(str(line).isdecimal() for line in nodes):
            return self.spoken.positions(nodes, case)
        return parse_solution(Text("\n".join(map(str, nodes))), case, self.spoken, wary=False)

    def run_or_nodes(
        self, nodes: Sequence[Hashable], printed: bool, rules: Rules
    ) -> ReportedRun | int:
        """An answer to the claim of an algorithm: a run if it is one, or else a bitset of nodes."""
        case = rules.instance
        text = Text("\n".join(map(str, nodes)) if printed else "")
        run = run_in(text, case, self.spoken, rules.algorithm.has_loop)
        return run or mask(self.positions(nodes, printed, case))

    def as_sent(self, case: Instance) -> Instance:
        """The case under the labels that tfvs reads from its text, which a certificate uses."""
        return replace(self, dialect=PLAIN).spoken.named(case)

    def narrowed(self, settings: Settings) -> Settings:
        """Without weights, if the format has none. Refuses a class that the format cannot hold."""
        weighted, tournaments = self.send in WITH_WEIGHTS, self.send == "gentourng"
        for option, clash in (
            ("fractional", settings.fractional and not weighted),
            ("digraphs", settings.digraphs and (tournaments or self.send in MODELS)),
            ("two-cycles", settings.ties and tournaments),
            ("quasi-transitive", settings.quasi_transitive and tournaments),
            ("max-nodes", settings.max_nodes < _FEWEST_NODES.get(self.send, 0)),
        ):
            if clash:
                raise InputError(f"--send {self.send} cannot hold the cases of --{option}")
        return settings if weighted else replace(settings, unweighted=True)

    def fitted(self, case: Instance) -> Instance | None:
        """The case as the format can hold it, if at all. An arc list has no isolated nodes."""
        if self.send == "arcs":
            heads = 0
            for row in case.out:
                heads |= row
            touched = [v for v, row in enumerate(case.out) if row or heads >> v & 1]
            if len(touched) < len(case.nodes):
                case = instance_of(case.out, case.weights, touched)
        return case if len(case.nodes) >= _FEWEST_NODES.get(self.send, 0) else None


PACE = Convention()
