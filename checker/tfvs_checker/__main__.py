"""python -m tfvs_checker INSTANCE CERTIFICATE: the kernel alone, with no dependency installed."""

import sys
from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction
from typing import NoReturn

from tfvs_checker import kernel
from tfvs_checker.cycles import cycle_text, shortened
from tfvs_checker.errors import InputError
from tfvs_checker.exact import number_text
from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.formats.detect import read_instance
from tfvs_checker.formats.options import HELP, Options
from tfvs_checker.formats.weights import read_weights


class _Parser(ArgumentParser):
    def __init__(self) -> None:
        super().__init__(
            "python -m tfvs_checker",
            "%(prog)s INSTANCE CERTIFICATE [--weights FILE] [options on reading]",
            "Check a certificate with the kernel alone.",
            argument_default=SUPPRESS,
            allow_abbrev=False,
        )
        self.add_argument("instance", metavar="INSTANCE")
        self.add_argument("certificate", metavar="CERTIFICATE")
        for name, text in HELP.items():
            flag = "--" + name.replace("_", "-")
            if name == "header":
                self.add_argument(flag, action=BooleanOptionalAction, help=text)
            else:
                self.add_argument(
                    flag, type=int if name in ("skip", "number_from") else str, help=text
                )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\n{self.format_usage().strip()}")


def main(arguments: list[str]) -> tuple[int, str]:
    """The exit code and the report."""
    try:
        given = vars(_Parser().parse_args(arguments))
        file, proof, weights = (
            given.pop(name, None) for name in ("instance", "certificate", "weights")
        )
        options = Options(**given)
        instance = read_instance(file, options)
        if weights is not None:
            instance = read_weights(weights, instance, options)
        certificate = read_certificate(proof)
    except InputError as error:
        return 2, f"error: {error}"
    read = f"\nread as {instance.description}"
    try:
        weight, bound = kernel.verify(instance, certificate)
    except kernel.Cyclic as error:
        cycle = cycle_text([instance.nodes[v] for v in shortened(instance.out, error.cycle)])
        return 1, f"refuted: the cycle {cycle} survives{read}"
    except kernel.Rejected as error:
        return 1, f"rejected: {error}{read}"
    except MemoryError:
        return 3, f"undecided: out of memory{read}"
    return 0, (
        f"verified: weight {number_text(weight)} is at most {number_text(certificate.ratio)} "
        f"times the lower bound {number_text(bound)}{read}"
    )


if __name__ == "__main__":
    code, report = main(sys.argv[1:])
    stream = sys.stderr if code == 2 else sys.stdout
    stream.buffer.write(report.encode(errors="backslashreplace") + b"\n")
    sys.exit(code)
