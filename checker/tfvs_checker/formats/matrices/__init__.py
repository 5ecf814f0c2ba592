"""Tables with a row and a column for each node. The row beats the column.

`grid` finds where the matrix stands in its table, `entries` says what its cells mean, and `read`
follows the layout. `detect` joins them.
"""
