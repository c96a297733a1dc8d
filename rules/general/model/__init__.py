"""What the general rules, and those that replace them for one format, have in common."""
