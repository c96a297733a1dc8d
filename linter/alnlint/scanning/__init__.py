"""From a grammar to tables, and from lines to columns of located fields."""
