"""Theorem 3: H(T) of a 𝒯(2k+1)-free tournament has a proper t_k-colouring."""


def colour_bound(k: int) -> int:
    """Theorem 3's t_k = 2^(2^(k−1)) − 1. `optimal_colouring` finds the colouring.

    >>> [colour_bound(k) for k in (1, 2, 3, 4)]
    [1, 3, 15, 255]
    """
    transitive_size = (1 << (k - 1)) + 1  # r, which Proposition 7 forbids inside H(T)
    return (1 << (transitive_size - 1)) - 1  # Erdős–Moser: 2^(r−1) nodes hold a transitive r
