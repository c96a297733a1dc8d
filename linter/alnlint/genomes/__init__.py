"""Reference genomes, and what is checked against them in any format."""
