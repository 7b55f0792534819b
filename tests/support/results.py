"""Readers of the result formats that share no code with the library.

Each returns a bool for ASK, and otherwise Results. A cell is a term as in rdf.py, or None.
"""

import csv
import io
import json
from dataclasses import dataclass
from xml.etree import ElementTree

from rdf import isomorphic, literal, parse_term, resolve, value_of

SRX = "{http://www.w3.org/2005/sparql-results#}"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


@dataclass
class Results:
    variables: list
    rows: list  # Of tuples

    @classmethod
    def of(cls, variables, mappings):
        assert all(set(mapping) <= set(variables) for mapping in mappings)
        return cls(variables, [tuple(map(mapping.get, variables)) for mapping in mappings])

    def mappings(self):
        return [
            {name: cell for name, cell in zip(self.variables, row, strict=True) if cell is not None}
            for row in self.rows
        ]

    def as_csv(self):
        """Return what is left of these results in CSV."""
        rows = [tuple(value_of(cell) if cell else "" for cell in row) for row in self.rows]
        return Results(self.variables, rows)


def same_results(actual, expected, ordered=False):
    """Compare as bags, or as lists, up to the order of columns and the labels of blank nodes."""
    if isinstance(actual, bool) or isinstance(expected, bool):
        return actual is expected
    if sorted(actual.variables) != sorted(expected.variables):
        return False
    sides = [actual.rows, Results.of(actual.variables, expected.mappings()).rows]
    if ordered:
        sides = [[(place, *row) for place, row in enumerate(rows)] for rows in sides]
    return isomorphic(*sides)


def _term(kind, value, datatype, language):
    if kind == "uri":
        return f"<{value}>"
    return f"_:{value}" if kind == "bnode" else literal(value, datatype, language)


def read_json(text):
    document = json.loads(text)
    if "boolean" in document:
        return document["boolean"]
    mappings = [
        {
            name: _term(term["type"], term["value"], term.get("datatype"), term.get("xml:lang"))
            for name, term in row.items()
        }
        for row in document["results"]["bindings"]
    ]
    return Results.of(document["head"]["vars"], mappings)


def read_xml(text, base=""):
    def term(element):
        kind, value = element.tag.removeprefix(SRX), element.text or ""
        value = resolve(base, value) if kind == "uri" else value
        return _term(kind, value, element.get("datatype"), element.get(XML_LANG))

    root = ElementTree.fromstring(text)
    boolean = root.findtext(SRX + "boolean")
    if boolean is not None:
        return json.loads(boolean)
    return Results.of(
        [variable.get("name") for variable in root.iter(SRX + "variable")],
        [{cell.get("name"): term(cell[0]) for cell in row} for row in root.iter(SRX + "result")],
    )


def _from_lines(names, lines):
    """An empty line is no cells, or one empty cell."""
    rows = [tuple(line or [""] * len(names)) for line in lines]
    assert all(len(row) == len(names) for row in rows)
    return Results(names, rows)


def read_tsv(text):
    if text in ("true\n", "false\n"):
        return json.loads(text)
    assert text.endswith("\n")
    names, *lines = (line.split("\t") if line else [] for line in text[:-1].split("\n"))
    assert all(name[0] == "?" for name in names)
    results = _from_lines([name[1:] for name in names], lines)
    results.rows = [tuple(parse_term(c) if c else None for c in row) for row in results.rows]
    return results


def read_csv(text):
    """Cells are bare values: compare with Results.as_csv()."""
    if text in ("true\r\n", "false\r\n"):
        return json.loads(text)
    csv.field_size_limit(1 << 30)
    names, *lines = csv.reader(io.StringIO(text, newline=""), strict=True)
    return _from_lines(names, lines)


READERS = {"tsv": read_tsv, "csv": read_csv, "json": read_json, "xml": read_xml}
