import os
import pickle
import signal
import subprocess
import sys
import time
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import igraph
import networkx as nx
import pandas as pd
import pytest

import kclub

# The largest 2-club is the star of c, with a, b and d.
PAIRS = [("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")]


def is_club(graph: nx.Graph, nodes: set[object], k: int) -> bool:
    inside = graph.subgraph(nodes)
    return len(inside) == len(nodes) and nx.is_connected(inside) and nx.diameter(inside) <= k


def test_each_kind_of_graph(tmp_path: Path) -> None:
    file = tmp_path / "-my graph.txt"
    file.write_text("".join(f"{u} {v}\n" for u, v in PAIRS))
    table = pd.DataFrame([(9, v, u) for u, v in PAIRS], columns=["year", "Target", "Source"])
    graphs = [PAIRS, iter(PAIRS), nx.MultiGraph(PAIRS * 2), igraph.Graph.TupleList(PAIRS), table]
    for graph in [*graphs, nx.Graph(PAIRS).edges, pd.DataFrame(PAIRS), file, str(file)]:
        result = kclub.solve(graph, k=2)
        assert (result.status, result.size, result.club) == ("optimal", 4, set("abcd"))
        assert result.profile.hub == result.cut_vertices[0].node == "c"
    assert kclub.solve(igraph.Graph([(0, 2), (1, 2), (3, 4)])).club == {0, 1, 2}
    assert kclub.solve(table, columns=["year", "Source"]).club == {9, *"abcd"}
    assert kclub.solve("karate", 3).size == 25


def test_nodes_come_back_as_they_went_in() -> None:
    odd = [1, "1", (0, 1), 2.5, "", " ", "a b", "a  b", "a\nb", '<&">', "é\0\ud800", "#x", "-k"]
    odd += [frozenset([3]), "1 (2)", "{", "Id,Label", "=1+1", object()]
    graph = nx.star_graph(odd)
    graph.add_node("alone")
    assert kclub.solve(graph).club == set(odd)
    assert kclub.solve(graph, exclude=odd[1:3]).club == {1, *odd[3:]}
    assert kclub.solve(graph, 1, require=(0, 1)).club == {1, (0, 1)}
    assert kclub.solve(graph, require="alone").club == {"alone"}
    for node in odd:
        assert kclub.verify(graph, [node]).club == {node}


def test_the_results_agree_with_networkx() -> None:
    graph = nx.grid_2d_graph(3, 3)
    subsets = (set(s) for size in range(1, 10) for s in combinations(graph, size))
    every = [s for s in subsets if is_club(graph, s, 2)]
    maximal = {frozenset(s) for s in every if not any(s < other for other in every)}

    listed = kclub.clubs(graph)
    assert listed.status == "complete"
    assert {frozenset(club) for club in listed} == maximal
    best = kclub.solve(graph, all=True)
    assert [one.club for one in best.all.clubs] == [listed[0]] == [best.club]
    parts = kclub.cover(graph, partition=True)
    assert sorted(node for club in parts for node in club) == sorted(graph)
    assert all(is_club(graph, club, 2) for club in parts)
    assert pickle.loads(pickle.dumps(best)).club == best["club"]


def test_verify() -> None:
    path = nx.path_graph(4)
    assert kclub.verify(path, {0, 1, 2}, optimal=True)
    far = kclub.verify(path, [0, 1, 2, 3])
    assert not far and far.valid is False and sorted(far.far_pair) == [0, 3]
    small = kclub.verify(path, [0, 1], optimal=True)
    assert not small and small.valid and len(small.larger.club) == 3


def test_a_proof_is_written_and_replayed(tmp_path: Path) -> None:
    proof = tmp_path / "proof"
    club = kclub.solve(PAIRS, proof=proof).club
    assert kclub.verify(PAIRS, proof=proof).club == club


def test_the_proofs_of_shards_are_replayed_together(tmp_path: Path) -> None:
    proofs = [tmp_path / "one", tmp_path / "two"]
    for index, proof in enumerate(proofs, 1):
        kclub.solve(PAIRS, shard=f"{index}/2", proof=proof)
    assert len(kclub.verify(PAIRS, proof=proofs).club) == len(kclub.solve(PAIRS).club)


def test_variants() -> None:
    graph = nx.Graph(PAIRS)
    weights = {"a": 1, "b": 1, "c": 1, "d": 1, "e": 7.5}
    nx.set_node_attributes(graph, weights, "worth")
    table = pd.DataFrame({"id": list(weights), "worth": list(weights.values())})
    named = igraph.Graph.TupleList(PAIRS)
    named.vs["worth"] = [weights[name] for name in named.vs["name"]]
    for result in [
        kclub.solve(graph, vertex_weight="worth"),
        kclub.solve(named, vertex_weight="worth"),
        kclub.solve(PAIRS, vertex_weight=weights),
        kclub.solve(PAIRS, nodes=table, vertex_weight="worth"),
    ]:
        assert (result.club, result.objective) == (set("cde"), 9.5)
    heavy = {node: 100 if node == 17 else 1 for node in range(1, 35)}
    assert "17" in kclub.solve("karate", vertex_weight=heavy).club

    cycle = [(0, 1), (1, 2), (2, 3), (3, 0)]
    assert kclub.solve(cycle, hereditary=2).size == 4
    assert kclub.solve(cycle, robust=2).size == 1
    assert kclub.solve(cycle, k=2, directed=True).size == 1
    assert kclub.solve(nx.DiGraph(cycle), k=3, directed=True).size == 4
    with pytest.warns(kclub.KclubWarning, match="^directed changes nothing"):
        assert kclub.solve(nx.Graph(cycle), directed=True).size == 4
    with pytest.warns(kclub.KclubWarning, match="directions are dropped") as caught:
        assert kclub.solve(nx.DiGraph(cycle)).size == 4
    assert caught[0].filename == __file__


def test_min_weight() -> None:
    triples = [(u, v, 1 if u == "a" else 5) for u, v in PAIRS]
    graph = nx.Graph()
    graph.add_weighted_edges_from(triples)
    for one in [triples, graph, pd.DataFrame(triples, columns=["u", "v", "weight"])]:
        assert kclub.solve(one, min_weight=2).size == 3


@pytest.mark.usefixtures("solver")
def test_an_attribute_named_label_does_not_rename_the_nodes() -> None:
    graph = nx.star_graph(4)
    nx.set_node_attributes(graph, {node: 1 - node % 2 for node in graph}, "label")
    result = kclub.solve(graph, subject_to="count(label=0) = 0", require=[0], breakdown="label")
    assert result.club == {0, 2, 4}
    assert result.breakdown.attribute == "label"


@pytest.mark.parametrize(
    ("keywords", "keyword", "words"),
    [
        ({"k": 0}, "k", "at least 1"),
        ({"k": [2, 3]}, "k", "one whole number"),
        ({"time_limit": -1}, "time_limit", "a time such as"),
        ({"time_limt": 1}, "time_limt", "no keyword time_limt; did you mean time_limit?"),
        ({"robust": 2, "k": 5}, "robust", "robust needs k of at most 4"),
        ({"vertex_weight": "cost"}, "vertex_weight", "cost"),
        ({"vertex_weight": dict.fromkeys("abcde", "few")}, "vertex_weight", "number"),
        ({"subject_to": "sum(--x"}, "subject_to", '"sum(--x"'),
        ({"vertex_weight": [1, 2]}, "vertex_weight", "map nodes to weights"),
        ({"start_club": []}, "start_club", "has no node"),
        ({"require": ["z"]}, "require", "no node 'z'"),
        ({"min_weight": 1}, "min_weight", "no edge has"),
        ({"columns": (0, 1)}, "columns", "a table"),
    ],
)
def test_errors_name_the_keyword(keywords: dict[str, object], keyword: str, words: str) -> None:
    with pytest.raises(kclub.InputError) as caught:
        kclub.solve(PAIRS, **keywords)
    message = str(caught.value)
    assert caught.value.keyword == keyword
    assert keyword in message and words in message
    assert "graphml" not in message and "--" not in message.replace("--x", "")
    assert isinstance(caught.value, TypeError) == (keyword == "time_limt")


def test_bad_graphs_and_a_missing_solver(monkeypatch: pytest.MonkeyPatch) -> None:
    gap = pd.DataFrame([("a", None)])
    matrix = nx.to_numpy_array(nx.path_graph(3))
    for graph in [7, [], ["ab"], [(1, None)], [([1], 2)], {1: [2]}, gap, matrix, "no-such-file"]:
        with pytest.raises(kclub.InputError):
            kclub.solve(graph)
    monkeypatch.setenv("KCLUB_HIGHS_LIB", "/no/such/library")
    with pytest.raises(kclub.SolverError):
        kclub.solve(PAIRS, backend="highs")


def test_an_export_keeps_the_edge_weights(tmp_path: Path) -> None:
    graph, file = nx.les_miserables_graph(), tmp_path / "club.graphml"
    triples = list(graph.edges(data="weight"))
    for given in (graph, triples, nx.to_pandas_edgelist(graph)):
        kclub.solve(given, members=file)
        back = nx.read_graphml(file)
        assert all(back[u][v]["weight"] == weight for u, v, weight in triples)
    kclub.solve(nx.Graph([(1, 2, {"weight": "strong"})]), members=file)
    assert nx.read_graphml(file).number_of_edges() == 1


def test_a_picture_names_the_variant() -> None:
    assert "A 2-robust 2-club of size" in kclub.solve("karate", robust=2).svg()
    assert "maximal 2-hereditary 2-clubs" in kclub.clubs("karate", hereditary=2).svg()


def test_pictures(tmp_path: Path) -> None:
    graph = nx.star_graph(["<hub>", (1, 2), "Zoë"])
    nx.set_node_attributes(graph, "blue team", "team")
    for result in [kclub.solve(graph), kclub.clubs(graph), kclub.cover(graph)]:
        assert {"<hub>", "Zoë"} <= set(ElementTree.fromstring(result._repr_svg_()).itertext())
    assert "blue team" in result.svg(colour_by="team")
    kclub.solve("karate").draw(tmp_path / "club.png", width=80)
    assert (tmp_path / "club.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
@pytest.mark.parametrize("send", ["kill", "killpg"])  # as a notebook may, and as a terminal does
def test_ctrl_c_returns_the_best_so_far(send: str, root: Path, tmp_path: Path) -> None:
    hard = tmp_path / "hard.clq"
    generate = ["generate", "random", "-n", "400", "-a", "0.1", "-o", hard]
    subprocess.run([kclub.binary(), *generate], check=True)
    pipe = tmp_path / "pipe.clq"
    os.mkfifo(pipe)
    code = f"""
import kclub, signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
result = kclub.solve({str(pipe)!r}, time_limit=60)
print(result.status, result.size)
"""
    with subprocess.Popen(
        [sys.executable, "-c", code],
        cwd=root / "python",
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as python:
        pipe.write_bytes(hard.read_bytes())  # returns once the command is running
        time.sleep(0.2)
        getattr(os, send)(python.pid, signal.SIGINT)
        status, size = python.communicate()[0].split()
    assert status == "interrupted" and int(size) > 0


def test_a_loose_gap_is_unproved_and_says_why(solver: None) -> None:
    result = kclub.solve(
        "karate",
        2,
        backend="lpsolve",
        formulation="k2",
        start="none",
        no_reduce=True,
        param={"mip_gap_rel": 0.9},
    )
    assert (result.status, result.solver_work.parameters) == ("unproved", "mip_gap_rel=0.9")
    assert "gap" in result.reason
    assert result.upper_bound >= 18
    with pytest.raises(kclub.KclubError, match="no parameter"):
        kclub.solve("karate", 2, backend="highs", param={"nonesuch": True})
