"""Ensembl Multi Format."""

from .format import EMF

FORMATS = (EMF,)
