"""The rules, a few related ones a file."""
