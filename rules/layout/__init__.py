"""clview layouts (.lyt)."""

from .format import LAYOUT

FORMATS = (LAYOUT,)
