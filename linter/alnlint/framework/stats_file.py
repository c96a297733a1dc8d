"""The stats file as pydantic models, from which its published schema is made."""

from typing import Literal

from pydantic import BaseModel, Field, NonNegativeInt, PositiveInt

from alnlint.framework.counting import Content


class Species(BaseModel):
    name: str = Field(description="Past 1000 species, the rest are summed as `(others)`.")
    bases: NonNegativeInt
    blocks: NonNegativeInt
    genes: NonNegativeInt = Field(0, description="Only in a gene dump.")
    aligned: NonNegativeInt = Field(description="Reference bases that stand over one of its bases.")
    identical: NonNegativeInt | None = Field(description="Those over the same base, if known.")


class Coverage(BaseModel):
    """Each list has an entry for each of the set's species, in their order."""

    aligned: list[NonNegativeInt]
    identical: list[NonNegativeInt] | None


class Sequence(Coverage):
    """A sequence of the reference. Each list has an entry for each of the set's species."""

    name: str
    length: PositiveInt | None
    window_width: PositiveInt | None = None
    windows: list[list[NonNegativeInt]] | None = Field(
        None, description="`aligned` along the plus strand. Only large sequences have it."
    )


class Set(BaseModel):
    """The alignment files of one format in one folder, or one dump of gene trees."""

    path: str
    name: str = Field(description="Its path below the one given, by which releases are paired.")
    format: str
    content: Content
    reference: str | None = Field(description="The species against which the others are counted.")
    files: NonNegativeInt
    is_whole: bool = Field(description="False if a file or some lines could not be read.")
    blocks: NonNegativeInt
    trees: NonNegativeInt = Field(0, description="Only in a gene dump.")
    species: list[Species]
    sequences: list[Sequence] = Field(description="The 1000 longest that have rows, by length.")
    other_sequences: Coverage | None = Field(None, description="The sum over any further ones.")


class Stats(BaseModel, title="alnlint stats"):
    """The output of `alnlint stats --output-format json`. Fields may be added, never changed."""

    schema_version: Literal[1]
    sets: list[Set]
