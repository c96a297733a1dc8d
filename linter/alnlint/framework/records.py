"""The base for rules about records that can be longer than a batch, such as blocks and chains.

A batch holds the rest of a record that began before it, then whole records, and then the beginning
of one that goes on. Any of the three may be missing:

    | whole, begun | rest | rest, whole, begun | rest, whole |

Whole records are judged in the worker. The other two parts are sent back and put together, so they
should be sums and places, and not all the lines. A rule that has a quicker way with whole records
gives its own `check_batch`, and leaves them out of `split`.
"""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeVar

from alnlint.findings import Found
from alnlint.framework.batch import Batch
from alnlint.framework.rule import FileRule


class Joinable(Protocol):
    def followed_by(self, rest: Self, /) -> Self:
        """Both are of one record, and `rest` is its part in the next batch."""


Records = TypeVar("Records", bound=Joinable)


class Split(NamedTuple, Generic[Records]):
    """The records of a batch. `rest` and `begun` are each of one record."""

    rest: Records | None
    whole: Records | None
    begun: Records | None


class RecordRule(FileRule[Split[Records]]):
    """A rule that is shown each record once, whole. A subclass gives `split` and `judge`."""

    _open: Records | None = None

    @classmethod
    @abstractmethod
    def split(cls, batch: Batch[Any], /) -> Split[Records]:
        """It is asked twice a batch, so make it `shared`."""

    @classmethod
    @abstractmethod
    def judge(cls, records: Records, /) -> Iterable[Found]: ...

    def judge_last(self, record: Records, complete: bool) -> Iterable[Found]:
        """For the last record that was begun. `complete` is false if damage cut the file short."""
        return self.judge(record)

    @classmethod
    def check_batch(cls, batch: Batch[Any]) -> Iterable[Found]:
        whole = cls.split(batch).whole
        return () if whole is None else cls.judge(whole)

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> Split[Records]:
        return cls.split(batch)._replace(whole=None)

    def add(self, summary: Split[Records]) -> Iterable[Found]:
        if self._open is not None and summary.rest is not None:
            self._open = self._open.followed_by(summary.rest)
        if summary.begun is None:
            return ()
        ended, self._open = self._open, summary.begun
        return () if ended is None else self.judge(ended)

    def finish(self, complete: bool) -> Iterable[Found]:
        return () if self._open is None else self.judge_last(self._open, complete)
