"""Reads the stats file that --previous names, and pairs its sets with those of the run."""

import io
import json
import os
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from pydantic import ValidationError

from alnlint.errors import ConfigError, describe_os_error
from alnlint.framework.sets import SCHEMA_VERSION, CountedSet, EarlierSequence, EarlierSet
from alnlint.framework.stats_file import Coverage, Set, Stats
from alnlint.scanning.arrays import Ints
from alnlint.wording import escape

_FOREIGN = "it is not a stats file, such as `--report stats=FILE` writes"
_COUNT_OF_SPECIES = re.compile(r"(?<![^/])[0-9]+_(?=[A-Za-z])")  # as in 44_mammals.epo


def open_previous(path: str) -> list[EarlierSet]:
    try:
        return _open(path, os.stat(path).st_mtime_ns)  # an editor's server outlives a file
    except OSError as error:
        reason = describe_os_error(error)
    except ValidationError as error:
        problem = error.errors()[0]
        reason = f"{_FOREIGN}: {'.'.join(map(str, problem['loc']))}: {problem['msg'].lower()}"
    except json.JSONDecodeError as error:
        reason = f"it is cut short or is not JSON: line {error.lineno}, column {error.colno}"
    except ConfigError as error:
        reason = str(error)
    except (ValueError, TypeError, OverflowError, RecursionError):
        reason = _FOREIGN
    raise ConfigError(f"previous {escape(path)}: {escape(reason)}")


def _with_compact_windows(record: dict[str, Any]) -> dict[str, Any]:
    """As lists, the windows of hundreds of species would take hundreds of MB."""
    windows = record.pop("windows", None)
    return record | {"window_array": None if windows is None else np.array(windows, np.float32)}


@cache
def _open(path: str, _version: int) -> list[EarlierSet]:
    with open(path, "rb") as stored:
        # PowerShell saves redirected output as UTF-16.
        stream = io.TextIOWrapper(stored, json.detect_encoding(stored.peek(4)[:4]))
        if not (head := stream.read(1024)).lstrip().startswith("{"):  # it may be an alignment
            raise ConfigError(_FOREIGN)
        data = json.loads(head + stream.read(), object_hook=_with_compact_windows)
    if "sets" not in data:
        raise ConfigError(_FOREIGN)
    if isinstance(version := data.get("schema_version"), int) and version > SCHEMA_VERSION:
        raise ConfigError(f"it has schema_version {version}, and needs a later alnlint")
    return list(map(_earlier_set, Stats.model_validate(data).sets, data["sets"]))


def _table(coverage: Coverage, species: int) -> Ints:
    rows = [coverage.aligned, coverage.identical or [0] * species]
    return np.array(rows, np.int64).reshape(2, species)


def _earlier_set(stored: Set, record: dict[str, Any]) -> EarlierSet:
    count, sequences = len(stored.species), []
    for one, raw in zip(stored.sequences, record["sequences"], strict=True):
        windows = None if raw["window_array"] is None else raw["window_array"].reshape(count, -1)
        width, table = one.window_width or 0, _table(one, count)
        sequences.append(EarlierSequence(one.name, one.length or 0, table, width, windows))
    totals = [(s.aligned, s.identical or 0, s.bases, s.genes) for s in stored.species]
    return EarlierSet(
        name=stored.name,
        path=stored.path,
        format=stored.format,
        content=stored.content,
        reference=stored.reference,
        is_whole=stored.is_whole,
        trees=int(np.int64(stored.trees)),  # refuses what is too large to compare
        species=[species.name for species in stored.species],
        totals=np.array(totals, np.int64).reshape(count, 4).T,
        sequences=sequences,
    )


def pair(sets: Sequence[CountedSet], earlier: Sequence[EarlierSet]) -> list[EarlierSet]:
    """Gives each set its earlier one, if it has one. Returns those that are left over."""
    left = list(earlier)
    for spelling in (str, lambda name: _COUNT_OF_SPECIES.sub("", name)):
        for each in (each for each in sets if not each.earlier):
            key = (spelling(each.name), each.format, each.content)
            alike = (old for old in left if (spelling(old.name), old.format, old.content) == key)
            each.earlier = next(alike, None)
            left = [old for old in left if old is not each.earlier]
    return left
