import pickle
from datetime import date, datetime, time, timezone
from decimal import Decimal

import pytest
import rdflib
from wdsparql import IRI, BlankNode, Error, Graph, Literal, Term, Variable

XSD = "http://www.w3.org/2001/XMLSchema#"
AWKWARD = "".join(map(chr, range(256))) + '\\"\u2028\ufffe\U0001f426\\u0041"'
TERMS = [
    IRI("x:é"),
    BlankNode("b1"),
    Variable("v"),
    Literal(""),
    Literal(AWKWARD),
    Literal('"@', language="en-GB"),
    Literal("01", datatype=XSD + "integer"),
    Literal("a", datatype=IRI("x:type")),
]


@pytest.mark.parametrize("term", TERMS, ids=lambda term: type(term).__name__)
def test_a_term_survives_each_round_trip(term):
    for copy in (
        Term.parse(str(term)),
        pickle.loads(pickle.dumps(term)),
        Term.from_rdflib(term.to_rdflib()),
        eval(repr(term)),
    ):
        assert (type(copy), copy.value, hash(copy)) == (type(term), term.value, hash(term))
        assert [other for other in TERMS if other == copy] == [term]


def test_any_text_comes_back_from_a_query():
    graph = Graph([(IRI("x:s"), IRI("x:p"), AWKWARD)])
    assert next(graph.query("SELECT ?o { ?s ?p ?o }"))["o"].value == AWKWARD


def test_the_parts_of_a_literal():
    assert [(t.datatype.value.split("#")[-1], t.language) for t in TERMS[4:]] == [
        ("string", None),
        ("langString", "en-gb"),
        ("integer", None),
        ("x:type", None),
    ]
    with pytest.raises(AttributeError):
        TERMS[0].value = "x:other"


@pytest.mark.parametrize(
    "value",
    [
        *("text", True, -(10**30), 1e300, float("-inf"), Decimal("1.50")),
        *(date(2024, 3, 2), time(1, 2, 3, 400), datetime(2024, 3, 2, 1, tzinfo=timezone.utc)),
    ],
)
def test_values_go_both_ways(value):
    back = Literal(value).to_python()
    assert (type(back), back) == (type(value), value)


@pytest.mark.parametrize(
    ("lexical", "datatype", "value"),
    [
        ("+7", "byte", 7),
        ("0", "boolean", False),
        ("2024-03-02T01:02:03.5Z", "dateTime", datetime(2024, 3, 2, 1, 2, 3, 500000, timezone.utc)),
        ("1_000", "integer", "1_000"),
        ("infinity", "double", "infinity"),
        ("2024-02-30", "date", "2024-02-30"),
        ("P1D", "duration", "P1D"),
    ],
)
def test_lexical_forms(lexical, datatype, value):
    assert Literal(lexical, datatype=XSD + datatype).to_python() == value


def test_bad_terms_are_refused():
    for kind, text in [(IRI, "relative"), (IRI, "x:a> <b"), (Variable, "?x"), (Term.parse, '"')]:
        with pytest.raises(Error):
            kind(text)
    with pytest.raises(ValueError):
        Literal("a", datatype="x:type", language="en")
    for make in (Term, lambda: IRI(1), lambda: Literal(None)):
        with pytest.raises(TypeError):
            make()


def test_rdflib_terms_are_not_taken_for_strings(birds):
    assert birds.count(rdflib.URIRef("http://example.org/wren"), None, rdflib.Literal(15)) == 1
