"""From an answer to the verdict on the claim that it is an output of Algorithm 2."""

from dataclasses import replace

from tfvs_checker.referee.algorithm1 import check_alone
from tfvs_checker.referee.algorithm2 import Replay
from tfvs_checker.referee.budget import Undecided
from tfvs_checker.referee.lines import Broken
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun
from tfvs_checker.referee.search import RunSearch
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import counted, excerpt, number_text
from tfvs_checker.trusted.report import Report

_ALONE = "from nodes alone the line is a guess. A run in JSON shows where it went wrong"


def referee(rules: Rules, answer: ReportedRun | int) -> tuple[Report, ReportedRun | None]:
    """The verdict on a run or on a set of nodes, and the valid run, if there is one."""
    instance, algorithm, alone = rules.instance, rules.algorithm, isinstance(answer, int)
    report = Report("undecided", "", instance.description, algorithm.ratio, "replay")
    try:
        run = _run_behind(rules, answer) if isinstance(answer, int) else answer
        remarks = Replay(rules, run).check() if algorithm.has_loop else check_alone(rules, run)
    except Undecided as error:
        reason = f"{error}. A run is far easier to judge" if alone else str(error)
        return replace(report, reason=reason), None
    except Broken as error:
        report = replace(report, verdict="refuted", reason=str(error.fault), fault=error.fault)
        if alone:
            report = replace(report, remarks=(_ALONE,))
            if isinstance(cycle := error.fault.witness.get("cycle"), tuple):
                report = replace(report, cycle=cycle)
        return report, None
    weight = kernel.feasible_weight(instance, members(run.output))
    count = counted(len(run.charges), "charge")
    if not algorithm.has_loop:
        reason = f"this is {'an output' if alone else 'a valid run'} of {algorithm}"
    elif alone:
        reason = f"this is an output of {algorithm}, by a run with {count}"
        report = replace(report, run=run.as_json(instance.names))
    else:
        reason = f"this is a valid run of {algorithm}, with {count}"
    remarks += (
        f"the key {excerpt(key)} is no part of a run, and was not read" for key in run.unknown
    )
    reason += f"; it removes weight {number_text(weight)}"
    report = replace(report, verdict="verified", reason=reason, weight=weight, remarks=(*remarks,))
    return report, run


def _run_behind(rules: Rules, nodes: int) -> ReportedRun:
    """A run that ends in these nodes. Algorithm 1 charges nothing, so its output is a run."""
    return RunSearch(rules, nodes).run() if rules.algorithm.has_loop else ReportedRun((), nodes)
