"""UCSC's axt format for pairwise alignments. alnlint imports `checks` by itself."""

from .format import AXT

FORMATS = (AXT,)
