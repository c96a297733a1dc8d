"""An Ensembl release as a whole: its file names, and its EMF and MAF files against each other.

This is no format. Its rules run on EMF and MAF files, and use the models of both.
"""

from alnlint.framework.rule import RuleSet

FORMATS = ()
RELEASE = RuleSet()
RELEASE.name = "release"
