"""UCSC's Multiple Alignment Format."""

from .format import MAF

FORMATS = (MAF,)
