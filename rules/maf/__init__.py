"""UCSC's Multiple Alignment Format."""

from .format import MAF

FORMATS = (MAF,)
# Rules that a release had on by default. A config that gives one of them a severity keeps it on.
FORMER_DEFAULTS = ("e-out-of-range", "unlisted-e-status")
