"""UCSC's chain format, for pairwise alignments and liftOver."""

from .format import CHAIN

FORMATS = (CHAIN,)
