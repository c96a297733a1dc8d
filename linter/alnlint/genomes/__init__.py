"""Reference genomes: opening them, and comparing bases with them."""
