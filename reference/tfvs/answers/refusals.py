"""A method's refusal, with advice on another method, which a comparison of them leaves out."""

from tfvs_checker.trusted.errors import TfvsError


def with_advice(kind: type[TfvsError], reason: str, instead: str) -> TfvsError:
    error = kind(f"{reason}. {instead}")
    vars(error)["_reason"] = reason  # no public attribute, so no release has to keep it
    return error


def without_advice(error: TfvsError) -> str:
    return str(vars(error).get("_reason", error))
