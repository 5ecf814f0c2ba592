"""Testing someone else's solver. `harness` runs the corpus, then the climb, then the shrinking."""
