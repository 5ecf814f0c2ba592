"""What a method found, dressed as a `Solution` and as the parts of a certificate."""
