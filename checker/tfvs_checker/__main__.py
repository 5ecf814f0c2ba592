"""python -m tfvs_checker INSTANCE CERTIFICATE: the kernel alone, with no dependency installed."""

import sys

from tfvs_checker import kernel
from tfvs_checker.cycles import cycle_text, shortened
from tfvs_checker.errors import InputError
from tfvs_checker.exact import number_text
from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.formats.detect import read_instance
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.weights import read_weights


def main(arguments: list[str]) -> tuple[int, str]:
    """The exit code and the report."""
    if len(arguments) != 2 and arguments[2:-1] != ["--weights"]:
        return 2, "usage: python -m tfvs_checker INSTANCE CERTIFICATE [--weights FILE]"
    try:
        instance = read_instance(arguments[0], Options())
        if arguments[2:]:
            instance = read_weights(arguments[3], instance, Options())
        certificate = read_certificate(arguments[1])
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
