"""What formats and rules are made of."""
