#!/usr/bin/env python3
"""Write a query of small width, and data on which plain join search takes exponential time.

    frontier.py FAMILY SIZE WIDTH FOLDER    writes query.rq and data.ttl

SIZE grows the query and WIDTH the data. The mapping in question is x = :a, y = :b.

    dominated  F_k of Example 4, k = SIZE; dw 1. It is an answer, through the second tree.
    folded     T'_k of Section 3.2, k = SIZE; dw 1. It is no answer: it extends.
    chain      OPTIONAL path of SIZE edges that does not exist; dw 1. It is the only answer.
    ring       OPTIONAL cycle of 2*SIZE+1 edges, bipartite data; dw 2. It is the only answer.
"""

import sys
from collections.abc import Iterable
from itertools import combinations, pairwise, product
from pathlib import Path

Case = tuple[str, list[str]]


def edges(pairs: Iterable[tuple[str, ...]]) -> list[str]:
    return [f"{s} :r {o} ." for s, o in pairs]


def layers(stem: str, count: int, width: int) -> list[list[str]]:
    return [[f":{stem}{i}_{j}" for j in range(width)] for i in range(count)]


def multipartite(parts: int, width: int) -> list[str]:
    """Every edge between different parts, and from :b to each node: no clique beyond `parts`."""
    nodes = layers("n", parts, width)
    pairs = [e for p, q in product(nodes, nodes) if p is not q for e in product(p, q)]
    return edges(pairs + [(":b", n) for part in nodes for n in part])


def clique(size: int) -> str:
    return " ".join(edges([("?y", "?o1"), *combinations([f"?o{i + 1}" for i in range(size)], 2)]))


def dominated(size: int, width: int) -> Case:
    return (
        f"{{ ?x :p ?y OPTIONAL {{ ?z :q ?x }} OPTIONAL {{ {clique(size)} }} }}\n"
        "UNION { ?x :p ?y OPTIONAL { ?z :q ?x . ?w :q ?z } }\n"
        "UNION { ?x :p ?y . ?z :q ?x OPTIONAL { ?y :r ?o . ?o :r ?o } }"
    ), multipartite(size - 1, width)


def folded(size: int, width: int) -> Case:
    return f"?x :p ?y . ?y :r ?y OPTIONAL {{ {clique(size)} }}", multipartite(size - 1, width) + [
        ":b :r :b ."
    ]


def chain(size: int, width: int) -> Case:
    path = " ".join(edges(pairwise(["?y"] + [f"?v{i + 1}" for i in range(size)])))
    halves = [[[":b"], *layers("f", size - 1, width)], [*layers("g", size - 1, width), [":end"]]]
    pairs = [e for half in halves for p, q in pairwise(half) for e in product(p, q)]
    return f"?x :p ?y OPTIONAL {{ {path} ?v{size} :q ?last }}", edges(pairs) + [":end :q :end ."]


def ring(size: int, width: int) -> Case:
    cycle = [f"?v{i + 1}" for i in range(2 * size + 1)]
    body = " ".join(edges(pairwise(["?y", *cycle, cycle[0]])))
    return f"?x :p ?y OPTIONAL {{ {body} }}", multipartite(2, width)


FAMILIES = {f.__name__: f for f in (dominated, folded, chain, ring)}


def write(family: str, size: int, width: int, folder: Path) -> None:
    """Write one instance as `query.rq` and `data.ttl`."""
    pattern, triples = FAMILIES[family](size, width)
    folder.mkdir(parents=True, exist_ok=True)
    query = f"PREFIX : <http://example.org/>\nSELECT * WHERE {{\n{pattern}\n}}\n"
    (folder / "query.rq").write_text(query)
    data = ["@prefix : <http://example.org/> .", ":a :p :b .", *triples, ""]
    (folder / "data.ttl").write_text("\n".join(data))


if __name__ == "__main__":
    write(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
