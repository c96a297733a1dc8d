"""What a file's name says (names.py), the sequences of a batch of either format (sequences.py),
and a digest of each block that is the same in both formats (digests.py).
"""
