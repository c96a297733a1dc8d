"""A batch of PAF as tables.

records      the sound lines, with a query side and a target side
tags         the cells after the twelve columns
operations   the values of cg and cs tags: what they sum to, and where they break
sums         those sums against the columns
mistakes     what the broken lines turn out to be
"""
