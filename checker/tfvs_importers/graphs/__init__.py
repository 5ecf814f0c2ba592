"""The formats of graph software. Each parser fills an `AttributedGraph`, which `graph` reads."""
