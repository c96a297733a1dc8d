"""From stored bytes to batches of normalised text."""
