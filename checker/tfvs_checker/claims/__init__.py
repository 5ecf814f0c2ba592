"""The paper's statements, machine-checked. `ledger` lists and runs the entries."""
