"""The note on what a certificate was made for. It can explain a failure, and does no more."""

from hashlib import sha256

from tfvs_checker.trusted.certificate import Origin
from tfvs_checker.trusted.instance import Instance, show


def origin_of(instance: Instance) -> Origin:
    """The options that read an instance, and short hashes of its arcs and of its weights."""
    arcs = ascii(instance.names) + " ".join(map(hex, instance.out))
    weights = " ".join(f"{w.numerator:x}/{w.denominator:x}" for w in instance.weights)
    return Origin(
        instance.options, *(sha256(one.encode()).hexdigest()[:16] for one in (arcs, weights))
    )


def other_reading(instance: Instance, noted: Origin | None) -> str | None:
    """What to say of a certificate that failed, if it notes other options or other weights."""
    own = origin_of(instance)
    if noted is None or (own.arcs, own.weights) == (noted.arcs, noted.weights):
        return None
    if noted.arcs == own.arcs:
        return "the certificate was made for another reading, with other weights"
    if noted.options not in ("", own.options):
        return f"the certificate was made for another reading, with {show(noted.options[:500])}"
    return None
