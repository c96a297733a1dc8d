"""From stored bytes to pieces of normalised text."""
