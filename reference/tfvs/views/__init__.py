"""Ways to look at an instance or at the reference: descriptions, pictures and test vectors."""
