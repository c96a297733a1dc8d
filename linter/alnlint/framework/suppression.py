"""What a rule at Stage.SUPPRESSIONS is given, for each rule that a comment names."""

from typing import NamedTuple

from alnlint.findings import Place


class Suppression(NamedTuple):
    """One rule, or prefix of rules, that a comment names."""

    place: Place
    selector: str
    is_for_whole_file: bool
    is_on: bool = True  # some rule that it names can be suppressed, and is on in this run
    is_used: bool = False
