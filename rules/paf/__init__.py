"""minimap2's Pairwise mApping Format."""

from .format import PAF

FORMATS = (PAF,)
