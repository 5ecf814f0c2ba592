"""Tables with one arc or one game in each row. `detect` is the way in.

`frames` finds the header, and `roles` the columns that it explains. `games` and `tally` follow
those roles, and `questions` asks about any other column that could change the instance.
A row's two entrants are its *sides*, and a *frame* is a `Layout` that has no roles yet.
"""
