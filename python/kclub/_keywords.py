"""The keywords of each function, for type checkers and editors.

Each is a flag of the command, which is what checks them when the program runs.
"""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any, Literal, TypedDict

from ._cuts import Cuts, Separator

File = str | os.PathLike[str]
Time = float | str | timedelta  # seconds, or such as "10m"
Family = Separator | Cuts | str  # the last is NAME=COMMAND
Backend = Literal["auto", "native", "highs", "scip", "cbc", "lpsolve"]


class RunningKeywords(TypedDict, total=False):
    """How the command is run. These alone are no flags."""

    progress: bool | None  # None: only in a notebook
    on_interrupt: Literal["return", "raise"]


class ReadingKeywords(RunningKeywords, total=False):
    """How a graph is read."""

    columns: Sequence[Hashable] | None
    min_weight: float | Iterable[float] | None  # several only in a sweep
    weight_column: Hashable | None
    where: str | Iterable[str] | None
    repeats: Literal["count", "sum"] | None
    label_column: str | None
    mutual: bool
    nodes: Any  # a path, a pandas table, or {node: {attribute: value}}
    node_id: Hashable | None
    input_format: str | None
    separator: str | None
    header: bool | None
    comments: bool | None
    sheet: str | None
    network: int | None
    two_mode: Literal["rows", "columns", "both"] | None


class VariantKeywords(ReadingKeywords, total=False):
    """Which sets are clubs, and what they are worth."""

    vertex_weight: str | Mapping[Any, float] | Iterable[tuple[Any, float]] | None
    directed: bool | None
    robust: int | None
    hereditary: int | None
    edge_length: Hashable | None
    waves: Hashable | None
    wave_length: str | float | None
    window: int | None
    subject_to: str | Iterable[str] | None
    time_limit: Time | None


class ProblemKeywords(VariantKeywords, total=False):
    """A variant, and nodes that the club must and must not hold."""

    require: Iterable[Hashable] | None
    exclude: Iterable[Hashable] | None


class StyleKeywords(TypedDict, total=False):
    """How a figure looks."""

    width: float | None
    title: str | None
    no_title: bool


class FigureKeywords(StyleKeywords, total=False):
    """How a picture of clubs looks."""

    colour_by: str | None
    no_labels: bool
    no_neighbours: bool
    no_positions: bool


class OutputKeywords(FigureKeywords, total=False):
    """What is made of the clubs."""

    members: File | None
    table: File | None
    draw: File | None
    breakdown: str | None


class TuningKeywords(TypedDict, total=False):
    """The settings of a MIP solver, and the rows that it is given."""

    param: Mapping[str, str | float | bool] | str | Iterable[str] | None
    no_presolve: bool
    no_solver_cuts: bool
    cuts: Family | Sequence[Family] | None
    closure: bool


class SolveKeywords(ProblemKeywords, OutputKeywords, TuningKeywords, total=False):
    """The keywords of solve."""

    backend: Backend | None
    solver: str | Iterable[str] | None  # a ready name, or NAME=COMMAND
    formulation: str | None
    strengthen: bool
    inequalities: str | Iterable[str] | None
    cross_check: bool
    no_reduce: bool
    search: str | None
    start: str | None
    start_club: Iterable[Hashable] | File | None
    checkpoint: File | None
    checkpoint_every: Time | None
    threads: int | None
    seed: int | None
    all: bool
    limit: int | None
    top: int | None
    shard: tuple[int, int] | None
    proof: File | None
    verbose: bool


class ClubsKeywords(ProblemKeywords, OutputKeywords, total=False):
    """The keywords of clubs."""

    min_size: int | None
    max_overlap: float | None
    limit: int | None
    co_membership: File | None


class CoverKeywords(ReadingKeywords, OutputKeywords, total=False):
    """The keywords of cover."""

    partition: bool
    backend: Backend | None
    time_limit: Time | None


class CliquesKeywords(ReadingKeywords, OutputKeywords, total=False):
    """The keywords of cliques."""

    clans: bool
    method: Literal["bron-kerbosch", "wilmink"] | None
    min_size: int | None
    limit: int | None
    co_membership: File | None
    hierarchy: bool
    time_limit: Time | None


class InfoKeywords(ReadingKeywords, total=False):
    """The keywords of info."""

    directed: bool | None


class SweepKeywords(VariantKeywords, StyleKeywords, total=False):
    """The keywords of sweep."""

    rewire: int | None
    seed: int | None
    threads: int | None
    csv: File | None
    plot: File | None


class VerifyKeywords(ProblemKeywords, total=False):
    """The keywords of verify."""

    optimal: bool
    solution: File | None
    proof: File | Iterable[File] | None  # several from shards


class ExportKeywords(ProblemKeywords, TuningKeywords, total=False):
    """The keywords of export."""

    formulation: str | None
    format: str | None
    backend: Backend | None
    strengthen: bool
    inequalities: str | Iterable[str] | None
    reduce: bool
    row_names: bool
    relax: bool
    dry_run: bool
    names: File | None
    start: str | None
    start_file: File | None
    start_format: str | None
    verbose: bool


class RelaxKeywords(ProblemKeywords, StyleKeywords, TuningKeywords, total=False):
    """The keywords of relax."""

    external: str | None
    strengthen: bool
    inequalities: str | Iterable[str] | None
    backend: Backend | None
    solver: str | None
    draw: File | None
    no_positions: bool
    verbose: bool


class TightnessKeywords(VariantKeywords, StyleKeywords, TuningKeywords, total=False):
    """The keywords of tightness."""

    mip: bool
    only: Literal["plain", "strengthened"] | None
    backend: Backend | Iterable[Backend] | None
    solver: str | Iterable[str] | None  # a ready name, or NAME=COMMAND
    seed: int | Iterable[int] | None
    threads: int | None
    external: str | Iterable[str] | None
    csv: File | None
    resume: bool
    verbose: bool
    latex: File | None
    orientation: Literal["portrait", "landscape", "stacked"] | None
    caption: str | None
    label: str | None
    inequalities: str | Iterable[str] | None
    plot: File | None
    profile: File | None
    show: Iterable[str] | None


class AuditKeywords(VariantKeywords, StyleKeywords, TuningKeywords, total=False):
    """The keywords of audit."""

    model: File | None
    external: str | None
    strengthen: bool
    inequalities: str | Iterable[str] | None
    graphs: int | None
    patience: Time | None
    seed: int | None
    threads: int | None
    backend: Backend | None
    save: File | None
    draw: File | None


class FacetsKeywords(ProblemKeywords, StyleKeywords, total=False):
    """The keywords of facets."""

    strengthen: bool
    inequalities: str | Iterable[str] | None
    cuts: Family | Sequence[Family] | None
    backend: Backend | None
    vertices: int | None
    lift: bool
    threads: int | None
    output: File | None
    draw: File | None
