"""Treewidth, t-graphs, forests, widths, membership and the reduction."""

import gc
import io
from itertools import combinations
from xml.etree import ElementTree

import pytest
import wdsparql
from wdsparql import (
    IRI,
    Analysis,
    Checker,
    Decomposition,
    Design,
    Forest,
    Graph,
    Query,
    TGraph,
    UGraph,
    Variable,
)

E = IRI("x:e")
SQUARE = UGraph([(0, 1), (1, 2), (2, 3), (3, 0)])
TRIANGLE = UGraph(combinations(range(3), 2))


def clique(size):
    return " ".join(f"?v{a} <x:e> ?v{b} ." for a, b in combinations(range(size), 2))


def wide(size):
    return Forest(f"SELECT * {{ ?r <x:p> ?s OPTIONAL {{ ?r <x:q> ?v0 . {clique(size)} }} }}")


def pattern(text, distinguished=()):
    return TGraph.from_query(f"ASK {{ {text} }}", distinguished)


def copied(value):
    file = io.BytesIO()
    value.write(file)
    return type(value).load(file.getvalue())


def test_treewidth():
    assert (SQUARE.edge_count, SQUARE.neighbours(0), SQUARE.has_edge(0, 2)) == (4, (1, 3), False)
    assert copied(SQUARE).edges == SQUARE.edges
    assert SQUARE.treewidth() == SQUARE.treewidth(exact=False) == (2, 2)
    assert SQUARE.decompose_within(1) is None and SQUARE.decompose_within(2).width == 2
    assert UGraph().treewidth() == (0, 0) and UGraph(vertex_count=2).neighbours(1) == ()

    tree = Decomposition(SQUARE, range(4))
    assert (copied(tree).bags, tree.parents[:2], tree.vertex_count) == (tree.bags, (None, 0), 4)
    tree.verify(SQUARE)
    with pytest.raises(wdsparql.ArgumentError, match="edge"):
        tree.verify(UGraph(combinations(range(4), 2)))
    with pytest.raises(wdsparql.ArgumentError):
        UGraph([(0, 5)], vertex_count=2)


def test_homomorphisms_and_cores():
    fork = pattern("?a <x:e> ?b . ?a <x:e> ?c", ["a"])
    assert (fork.free, fork.distinguished, fork.treewidth()) == (("b", "c"), ("a",), (1, 1))
    core, retraction = fork.core()
    assert (len(core), core.is_core(), fork.is_core()) == (1, True, False)
    assert fork.is_homomorphism(retraction, core) and fork.is_equivalent(core)
    assert fork.find_homomorphism(core) == retraction
    assert len(list(fork.homomorphisms(fork))) == 4
    assert list(TGraph(fork, ["a"])) == list(fork)
    assert pattern(clique(4)).core_treewidth() == (3, 3)
    assert pattern(clique(4)).gaifman_graph().edge_count == 6

    graph, start = Graph([(E, E, 1), (E, E, 2)]), {"a": E}
    found = list(fork.homomorphisms(graph, start))
    assert len(found) == 4 and fork.find_homomorphism(graph, start) in found
    assert all(fork.is_homomorphism(h, graph, start) for h in found)
    assert fork.find_homomorphism(graph, {"a": IRI("x:other")}) is None
    with pytest.raises(TypeError):
        fork.find_homomorphism(SQUARE)


def test_two_pebbles_take_a_two_cycle_for_a_triangle():
    graph = Graph.parse("<x:a> <x:e> <x:b> . <x:b> <x:e> <x:a> .")
    triangle = pattern(clique(3))
    game = triangle.play(graph, pebbles=2)
    assert game.duplicator_wins and not game.is_decisive
    assert set(game.values["v0"]) == {IRI("x:a"), IRI("x:b")}
    assert not triangle.duplicator_wins(graph, pebbles=3)


def test_forests(docs):
    forest = Forest(Query.load(docs / "examples/birds.rq"))
    shape = [(None, (1, 2)), (0, ()), (0, (3,)), (2, ())]
    assert [(node.parent, node.children) for node in forest.nodes] == shape
    rebuilt = Forest.from_nodes((node.parent, node.pattern) for node in forest.nodes)
    assert Forest(rebuilt.to_query()).draw("json") == forest.draw("json")
    assert len(list(forest.subtrees())) == 6

    both = forest | rebuilt
    subtree = both.subtree([2])
    assert (both.roots, both.nodes[5].tree) == ((0, 4), 1)
    assert (subtree.nodes, subtree.children, len(subtree.pattern)) == ((0, 2), (1, 3), 3)
    assert subtree.support(1).nodes == (4, 6)
    assert subtree.assignment([1, 5]).is_valid and not subtree.assignment([1]).is_valid


def test_widths():
    forest = wide(4)
    assert forest.width() == forest.width("branch", tree=0) == (3, 3)
    assert forest.width_bound("node") == 3 and not forest.width_at_most(2)
    assert forest.witness(4) is None and forest.witness(3).pattern.core_treewidth() == (3, 3)
    root = forest.subtree([0])
    assert root.is_dominated(3) and not root.is_dominated(2)


def test_lent_objects_outlive_their_lenders():
    forest = Analysis("SELECT * { ?a ?b ?c OPTIONAL { ?c ?d ?e } }").forest
    subtree = forest.subtree([0]).assignments()[0].subtree
    del forest
    gc.collect()
    assert (subtree.children, subtree.pattern.distinguished) == ((1,), ("a", "b", "c"))


def test_a_query_that_is_not_well_designed():
    text = "SELECT * { ?a <x:p> ?b OPTIONAL { ?a <x:q> ?c }\n?c <x:r> ?d FILTER(?a) }"
    design, analysis = Design(text), Analysis(text)
    (violation,) = design.violations
    assert (design.kind, design.features) == ("neither", ("FILTER",))
    assert (violation.kind, violation.variable) == ("join", "c")
    assert (violation.optional_line, violation.line, violation.column) == (1, 2, 1)
    assert (analysis.forest, analysis.width(), analysis.is_exact) == (None, None, False)
    assert "Not well designed" in analysis._repr_html_() and analysis.stopped_by is None
    with pytest.raises(wdsparql.NotWellDesignedError):
        Forest(text, skeleton=True)


def test_drawings_keep_text_as_text():
    text = 'PREFIX : <x:> SELECT * { ?a :p "</text><script>&\\u0001\uffff>" OPTIONAL { ?a :q ?b } }'
    for drawing in (Forest(text)._repr_svg_(), Analysis(text)._repr_html_()):
        root = ElementTree.fromstring(drawing)
        lines = [element.text for element in root.iterfind(".//{*}text")]
        assert lines[0] == '?a :p "</text><script>&\\u0001\ufffd>"' and len(lines) == 2
        assert root.find(".//{*}script") is None
    assert Forest(text).draw("dot").startswith("digraph")


def test_boxes_do_not_overlap(docs):
    forest = Forest(Query.load(docs / "examples/birds.rq")) | wide(4) | Forest("SELECT * {}")
    root = ElementTree.fromstring(forest.draw("svg"))
    sides = ("x", "y", "width", "height")
    boxes = [[int(box.get(side)) for side in sides] for box in root.iterfind("{*}rect")]
    assert len(boxes) == len(forest.nodes)
    assert all(0 <= x <= int(root.get("width")) - width for x, _, width, _ in boxes)
    for a, b in combinations(boxes, 2):
        assert any(a[i] + a[i + 2] < b[i] or b[i] + b[i + 2] < a[i] for i in (0, 1))


@pytest.mark.parametrize("method", ["auto", "search", "pebble"])
def test_membership(birds, docs, method):
    query = Query.load(docs / "examples/birds.rq")
    checker = Checker(Forest(query), birds, method=method)
    checker.prepare()
    for row in birds.query(query):
        verdict = checker.check(row.to_dict())
        assert verdict and verdict.is_certain and verdict.subtree.nodes[0] == 0

    wren = query.term(":wren")
    assert checker.check({"bird": wren}).findings[0].variable == "name"
    (finding,) = checker.check({"bird": wren, "name": "Crow"}).findings
    assert (finding.kind, finding.triple[2]) == ("missing_triple", Variable("name"))


def test_the_reduction():
    forest, source = wide(9), pattern(clique(9))
    cells = source.gaifman_graph().find_grid_minor(3)
    source.gaifman_graph().verify_grid_minor(3, cells)
    for graph, has_triangle in [(TRIANGLE, True), (SQUARE, False)]:
        data, mapping = forest.reduce_clique(graph, 3)
        assert Checker(forest, data).check(mapping).is_member != has_triangle
        for target in (source.reduce_clique(graph, 3), source.reduce_clique(graph, 3, cells=cells)):
            assert (source.find_homomorphism(target) is not None) == has_triangle

    assert SQUARE.find_grid_minor(3) is None and wide(3).reduce_clique(SQUARE, 3) is None
    with pytest.raises(wdsparql.ArgumentError):
        SQUARE.verify_grid_minor(3, [None] * 4)
