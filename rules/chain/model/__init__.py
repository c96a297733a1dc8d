"""A batch of a chain file as tables. Each is built on first use, by a function of the batch.

lines       the headers and rows, each with what precedes it
headers     the sound headers, and their two sides
chains      an entry for each chain, with its sums; and the base of the rules about whole chains
gaps        the white space of the lines that are not in the usual form
aligned     the chains with all their rows, for --reference
"""
