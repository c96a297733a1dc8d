"""The config file's schema. pydantic is slow to import, so this loads only if there is a config."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from alnlint.config import profiles
from alnlint.config.layer import OutputFormat, percentage
from alnlint.errors import ConfigError
from alnlint.framework import registry
from alnlint.framework.settings import (
    DEFAULT_MAX_LINE_BYTES,
    DEFAULT_MAX_LOSS,
    DEFAULT_MAX_PER_RULE,
    FailOn,
)
from alnlint.wording import escape, quote, suggestion


def _known_rule(selector: str) -> str:
    registry.matching(selector)
    return selector


def _known_profile(name: str) -> str:
    profiles.load(name)
    return name


def _known_percentage(value: float | str) -> float | str:
    percentage(value)
    return value


Selector = Annotated[str, AfterValidator(_known_rule)]
ProfileName = Annotated[str, AfterValidator(_known_profile)]


class Config(BaseModel):
    """alnlint.toml, .alnlint.toml, or the [tool.alnlint] table of pyproject.toml."""

    model_config = ConfigDict(
        title="alnlint configuration",
        extra="forbid",
        strict=True,
        alias_generator=lambda name: name.replace("_", "-"),
    )

    profile: ProfileName | list[ProfileName] = Field([], description="Profiles to start from.")
    select: list[Selector] | None = Field(
        None, description="Rules to run in place of the defaults: codes, code prefixes or names."
    )
    extend_select: list[Selector] = Field([], description="Rules to run as well.")
    ignore: list[Selector] = Field([], description="Rules not to run.")
    severity: dict[Selector, Literal["error", "warning"]] = Field(
        {}, description="The severity of rules."
    )
    per_file_ignores: dict[str, list[Selector]] = Field(
        {}, description="Rules not to run, by gitignore-style pattern."
    )
    exclude: list[str] = Field([], description="Gitignore-style patterns of files to leave out.")
    fail_on: FailOn = Field("error", description="The lowest severity that gives exit status 1.")
    max_per_rule: int = Field(
        DEFAULT_MAX_PER_RULE, ge=0, description="Findings listed per rule and file; 0 for all."
    )
    max_line_bytes: int = Field(
        DEFAULT_MAX_LINE_BYTES, ge=1, description="The longest line that is read."
    )
    reference: list[str] = Field(
        [], description="Genomes to check against, as [SPECIES=]PATH relative to this file."
    )
    tree: str | None = Field(
        None, description="A Newick file or PHAST model with every species, relative to this file."
    )
    baseline: str | None = Field(
        None, min_length=1, description="A file of known findings, relative to this file."
    )
    reference_species: str | None = Field(
        None, min_length=1, description="The species for coverage and for MAF readers."
    )
    previous: str | None = Field(
        None, description="The stats file of the last release, relative to this file."
    )
    max_loss: Annotated[float | str, AfterValidator(_known_percentage)] = Field(
        DEFAULT_MAX_LOSS, description='The percentage that may be lost since then, as 5 or "0.5%".'
    )
    output_format: OutputFormat = Field("full", description="The format of the report.")
    jobs: int | None = Field(None, ge=1, description="How many workers; by default, one a core.")
    cache: str | None = Field(
        None, min_length=1, description="A folder to keep results in, relative to this file."
    )


def validate(table: dict[str, Any]) -> dict[str, Any]:
    """The keys that the table sets, by field name."""
    if isinstance(table.get("profile"), str):
        table = {**table, "profile": [table["profile"]]}
    try:
        return Config.model_validate(table).model_dump(exclude_unset=True)
    except ValidationError as error:
        problems = error.errors()
        # For `profile`, the complaint that a list is no string says nothing.
        problems = [
            p for p in problems if p["loc"][0] != "profile" or len(p["loc"]) > 2
        ] or problems
        raise ConfigError("; ".join(dict.fromkeys(map(_describe, problems)))) from None


def _describe(problem: Any) -> str:
    key = str(problem["loc"][0])
    if problem["type"] == "extra_forbidden":
        known = [field.alias or name for name, field in Config.model_fields.items()]
        return f"unknown key {quote(key)}{suggestion(key, known)}"
    if problem["type"] == "value_error":
        return f"{key}: {problem['ctx']['error']}"
    return f"{key}: {problem['msg'].lower()}, found {escape(repr(problem['input']))}"
