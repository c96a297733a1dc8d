"""The rules for chain files."""
