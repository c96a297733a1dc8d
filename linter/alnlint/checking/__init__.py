"""What formats and rules are made of, and how rules are run on a file."""
