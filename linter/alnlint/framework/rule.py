"""A rule, the stages at which rules run, and the decorators that declare them."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, ClassVar, Generic, Literal, TypedDict, TypeVar, Unpack, cast

import numpy as np

from alnlint.diagnostics import Severity
from alnlint.findings import Found
from alnlint.framework.batch import Batch
from alnlint.framework.fingerprints import lines_known_alone
from alnlint.framework.folder import Comparison
from alnlint.framework.settings import Settings
from alnlint.scanning.arrays import Ints, Mask

Summary = TypeVar("Summary")
Check = TypeVar("Check", bound=Callable[..., Any])


class Stage(Enum):
    BATCH = auto()  # a function of one Batch; runs in any worker
    FILE = auto()  # a FileRule
    FAULTS = auto()  # a function of a batch's Faults, if it has any; runs in any worker
    STORED = auto()  # a function of the StoredFile, once the file has been read
    SUPPRESSIONS = auto()  # a function of the file's list of Suppression, after all other rules
    FOLDER = auto()  # a function of the Folder, once its files have been checked
    RUN = auto()  # a function of the list of every Folder in the run
    SET = auto()  # a function of each CountedSet, in a run that counts


class FileRule(ABC, Generic[Summary]):
    """A check across batches. `summarise` runs in any worker; the rest sees summaries in order."""

    code: ClassVar[str] = ""  # set when the class is declared as a rule
    comparison: type[Comparison[Any]] | None = None  # what is given the `facts` of each file

    def __init__(self, settings: Settings | None = None) -> None:
        if settings:  # a plug-in's own __init__ has none to pass on
            self.settings = settings

    @classmethod
    def is_suppressed(cls, batch: Batch[Any], lines: Ints) -> Mask:
        """For a rule whose one finding stands for many lines, and so must not be on such a line.

        A line that a baseline knows counts too, so that a repeat is reported on its own line.
        """
        suppressed = [line for line, codes in batch.ignored.items() if cls.code in codes]
        suppressed += lines_known_alone(batch, cls.code).tolist()
        return np.isin(lines, suppressed) if suppressed else np.zeros(len(lines), np.bool_)

    @classmethod
    def check_batch(cls, batch: Batch[Any]) -> Iterable[Found]:
        """The findings for which one batch is enough. It runs in any worker, as a batch rule."""
        return ()

    @classmethod
    @abstractmethod
    def summarise(cls, batch: Batch[Any]) -> Summary: ...

    @abstractmethod
    def add(self, summary: Summary) -> Iterable[Found]: ...

    def finish(self, complete: bool) -> Iterable[Found]:
        """After the last batch. `complete` is false if damage cut the file short."""
        return ()

    def facts(self) -> Any:
        """What `comparison` needs to know of a file that was read to its end, or None."""
        return None


class Options(TypedDict, total=False):
    default: bool
    always: bool
    never_known: bool
    syntax: bool
    last_resort: bool
    fix: Literal["safe", "unsafe"]
    yields_to: tuple[str, ...]
    also: tuple[RuleSet, ...]
    replaces: str


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    """A check, with what its declaration says of it."""

    code: str
    name: str
    severity: Severity
    stage: Stage
    check: Callable[..., Any]
    owner: RuleSet
    default: bool = True  # on without being selected
    always: bool = False  # cannot be turned off, since the file was not read whole
    never_known: bool = False  # no baseline passes its findings, since they show that data is lost
    # Its findings are lines that other rules cannot read, so `select` leaves it on. If it is
    # ignored it still runs, and those lines are counted as unchecked.
    syntax: bool = False
    fix: Literal["safe", "unsafe"] | None = None
    # One fault, one error: batch rules whose finding on a line stands for this one's there, unless
    # it is suppressed or less severe. A finding across files yields to an error of these rules
    # anywhere in its file, or in those that it involves.
    yields_to: tuple[str, ...] = ()
    last_resort: bool = False  # it yields to every error
    also: tuple[RuleSet, ...] = ()  # other kinds of file that it applies to
    replaces: str | None = None  # a general rule, which then does not run on this rule's format

    @property
    def comparison(self) -> type[Comparison[Any]] | None:
        return getattr(self.check, "comparison", None)

    @property
    def spans_files(self) -> bool:
        return self.stage in (Stage.FOLDER, Stage.RUN, Stage.SET) or self.comparison is not None

    @property
    def doc(self) -> str:
        return inspect.cleandoc(self.check.__doc__ or self.name)

    @property
    def summary(self) -> str:
        return " ".join(self.doc.partition("\n\n")[0].split())


class RuleSet:
    """The rules of one format, or those that hold for all."""

    name = "general"
    example_header = ""  # put before the examples that do not show a whole file

    def __init__(self) -> None:
        self.rules: list[Rule] = []

    def rule(
        self,
        code: str,
        name: str,
        severity: Severity,
        stage: Stage = Stage.BATCH,
        **options: Unpack[Options],
    ) -> Callable[[Check], Check]:
        """Declares a function, or a FileRule class, as a rule. Its docstring is its manual."""

        def declare(check: Check) -> Check:
            at = Stage.FILE if inspect.isclass(check) else stage
            if at is Stage.FILE:
                _require_file_rule(check)
                cast("type[FileRule[Any]]", check).code = code
            rule = Rule(code, name, Severity(severity), at, check, self, **options)
            for owner in (self, *rule.also):
                owner.rules.append(rule)
            for key in (code, name):
                DECLARED_RULES.setdefault(key.lower(), rule)
            return check

        return declare


def _require_file_rule(check: Any) -> None:
    if not (inspect.isclass(check) and issubclass(check, FileRule)):
        raise TypeError(f"the rule {check.__name__} must be a function of a batch, or a FileRule")
    if inspect.isabstract(check):
        lacking = ", ".join(sorted(check.__abstractmethods__))
        raise TypeError(f"the rule {check.__name__} needs to define {lacking}")
    if not isinstance(inspect.getattr_static(check, "summarise"), classmethod | staticmethod):
        raise TypeError(f"{check.__name__}.summarise must be a @classmethod")


GENERAL = RuleSet()
DECLARED_RULES: dict[str, Rule] = {}  # so far, by code and by name, in lower case
