"""The JSON report as pydantic models, from which its published schema is made."""

from typing import Literal

from pydantic import BaseModel, Field, NonNegativeInt, PositiveInt

Severity = Literal["error", "warning"]


class Span(BaseModel):
    """Lines and columns count from 1, columns in characters. The end is exclusive."""

    line: PositiveInt
    column: PositiveInt
    end_line: PositiveInt
    end_column: PositiveInt


class Edit(Span):
    text: str = Field(description="What replaces the span.")


class Fix(BaseModel):
    message: str
    safe: bool
    edits: list[Edit] = Field(description="Empty if only --fix can apply it.")


class Related(Span):
    path: str
    message: str


class Diagnostic(Span):
    path: str
    severity: Severity
    code: str
    rule: str
    message: str
    help: str | None
    related: list[Related]
    fix: Fix | None
    byte_offset: NonNegativeInt | None = Field(None, description="Only in a binary file.")


class Counts(BaseModel):
    lines: NonNegativeInt = 0
    blocks: NonNegativeInt = 0
    bytes: NonNegativeInt = Field(0, description="As stored.")
    errors: NonNegativeInt = Field(description="Listed or not.")
    warnings: NonNegativeInt = Field(description="Listed or not.")
    not_listed: NonNegativeInt = Field(0, description="Findings past --max-per-rule.")
    suppressed: NonNegativeInt = Field(0, description="Findings that comments suppress.")
    unchecked_lines: NonNegativeInt = Field(0, description="Lines with an ignored syntax error.")
    known: NonNegativeInt = Field(0, description="Findings that the baseline passes.")


class File(Counts):
    path: str
    format: str | None


class Summary(Counts):
    files: NonNegativeInt
    cached: NonNegativeInt = Field(0, description="Files whose results came from --cache.")


class Unchecked(BaseModel):
    path: str
    reason: str


class Remark(BaseModel):
    message: str


class Position(BaseModel):
    path: str
    line: PositiveInt
    column: PositiveInt


class RuleStatistics(BaseModel):
    code: str
    rule: str
    severity: Severity
    count: PositiveInt
    first: Position


class Report(BaseModel, title="alnlint report"):
    """The output of `alnlint check --output-format json`. Fields may be added, never changed."""

    schema_version: Literal[1]
    files: list[File]
    diagnostics: list[Diagnostic]
    summary: Summary
    skipped: list[Unchecked] = []
    failures: list[Unchecked] = Field([], description="Paths that could not be checked (exit 2).")
    remarks: list[Remark] = Field([], description="What the run could not check or compare.")
    statistics: list[RuleStatistics] = []
