"""The functions that find and check clubs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from ._call import Call, calling
from ._errors import InputError, KclubError
from ._network import Keywords, network
from ._results import Clubs, Cover, Record, Solution, Verification

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import ClubsKeywords, CoverKeywords, File, SolveKeywords, VerifyKeywords

Result = TypeVar("Result", bound=Record)


class CheckFailedError(KclubError):
    """Two solvers disagree. `result` has what each of them found."""

    def __init__(self, message: str, result: Record | None = None) -> None:
        super().__init__(message)
        self.result = result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C under `on_interrupt="raise"`. `result` is the best so far."""

    def __init__(self, result: Record) -> None:
        super().__init__(result)
        self.result = result


def solve(graph: Any, k: int = 2, **keywords: Unpack[SolveKeywords]) -> Solution:
    """Find a largest set of nodes that induces a subgraph of diameter at most k.

    The result's `club` is a set of the graph's own nodes, and its `status` is "optimal" if
    no club is better. After `time_limit` seconds, or Ctrl-C, it has the best club so far.

    Other kinds of club: `vertex_weight` (a node attribute's name, or a mapping), `directed`,
    `robust`, `hereditary`, `edge_length`, `subject_to`, `require` and `exclude`. A list of graphs,
    or the column `waves`, asks for a club in each wave, or in a `window`. Every other flag that
    `kclub solve --help` or `kclub help input` lists is a keyword too, such as `backend`,
    `all`, `proof` and `min_weight`.
    """
    return ask("solve", Solution, graph, {"k": k, **keywords})


def clubs(graph: Any, k: int = 2, **keywords: Unpack[ClubsKeywords]) -> Clubs:
    """List the k-clubs that lie inside no larger one, the largest first.

    `min_size`, `limit` and `time_limit` shorten the list; `status` is "complete" if nothing
    is missing from it. `max_overlap=0.5` leaves out a club that shares more than half of its
    members with an earlier one. It takes the same kinds of club as `solve`.
    """
    return ask("clubs", Clubs, graph, {"k": k, **keywords})


def cover(graph: Any, k: int = 2, **keywords: Unpack[CoverKeywords]) -> Cover:
    """Find few k-clubs that hold every node; with `partition=True`, disjoint ones."""
    return ask("cover", Cover, graph, {"k": k, **keywords})


def verify(
    graph: Any,
    club: Iterable[Hashable] | File | None = None,
    k: int = 2,
    **keywords: Unpack[VerifyKeywords],
) -> Verification:
    """Check that some nodes are a k-club, and with `optimal=True` that none is better.

    In place of `club`, it takes a solver's `solution` file, a `proof`, or a list of the proofs
    of shards. A check that fails is no exception: the result is false, and has the `reason`.
    """
    return ask("verify", Verification, graph, {"k": k, "club": club, **keywords})


def ask(command: str, kind: type[Result], graph: Any, keywords: Keywords) -> Result:
    """Run a command on one graph."""
    if isinstance(keywords.get("k"), Iterable):
        raise InputError(f"k must be one whole number, not {keywords['k']!r}", "k")
    net = network(graph, keywords)
    with calling(command) as call:
        net.give(call, keywords)
        result = kind(call.report(), net)
    if call.complaint.startswith("check failed") and kind is not Verification:
        raise CheckFailedError(call.complaint, result)
    return conclude(call, result)


def conclude(call: Call, result: Result) -> Result:
    """Return the result of a call, unless an interrupt has to end the caller's work too."""
    if call.interrupted and call.raises_interrupt:
        raise Interrupted(result)
    return result
