"""Reading and writing files. docs/formats.md is the manual.

Reading has two steps. Detection proposes every `Layout` that a file may have, and a reader follows
one layout, or refuses. `choice` accepts a file only if the layouts that explain it agree.

`detect` is the way in, and `convert` the way out. Tables come from `sources`, and hold either
`lists` or `matrices`. `graphs` has the formats of graph software. Only xlsx, GraphML, GML and DOT
need more than the standard library, and they are imported when such a file appears.
"""
