"""gnomap feature tables, and their indexes and ID map."""

from .format import IDMAP, INDEX, RANGES, TABLE

FORMATS = (TABLE, INDEX, RANGES, IDMAP)
