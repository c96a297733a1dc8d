"""--fix and --diff."""
