"""Tables with one arc or one game in each row.

`frames` finds the header, `roles` says what the columns mean, and `read` follows the layout that
they make. `rivals` looks for other columns that could change the result, `doubts` for rows that
take theirs back, and `offers` for options to put in a refusal.
`detect` joins them.
"""
