"""A batch of PAF as tables.

    records          the sound lines, with a query side and a target side
    mistakes         what the broken lines turn out to be
    tags             the cells after the twelve columns
    dialects         the records that show the signs of a writer with habits of its own
    operations       the values of cg and cs tags: what they sum to, and where they break
    sums             those sums against the columns

These are for --reference:

    steps            each operation, and where on the two sides it begins
    claims           what the operations say about bases
    references       where the genomes have each record's bases
    contradictions   the claims that are untrue
    causes           the usual mistakes that explain them
"""
