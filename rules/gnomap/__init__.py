"""gnomap feature tables, and their indexes and ID map."""

from .companions import IDMAP, INDEX, RANGES
from .format import TABLE

FORMATS = (TABLE, INDEX, RANGES, IDMAP)
