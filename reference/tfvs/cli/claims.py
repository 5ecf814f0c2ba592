def claims() -> None:
    pass
