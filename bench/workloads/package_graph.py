#!/usr/bin/env python3
"""Turn Debian's package index into N-Triples: real, skewed data with many optional fields.

    apt-cache dumpavail | package_graph.py [COPIES] > packages.nt

COPIES > 1 repeats the graph under new package names, to measure growth.
"""

import hashlib
import json
import re
import sys
from collections.abc import Iterator
from functools import cache
from urllib.parse import quote

BASE = "http://example.org/deb/"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
INTEGER = "<http://www.w3.org/2001/XMLSchema#integer>"
TEXTS = {
    "Package": "name",
    "Version": "version",
    "Description": "description",
    "Homepage": "homepage",
}
NUMBERS = {"Size": "size", "Installed-Size": "installedSize"}
CLASSES = {
    "Section": "section",
    "Priority": "priority",
    "Architecture": "architecture",
    "Multi-Arch": "multiArch",
}
LINKS = {
    name: name.lower()
    for name in (
        "Depends",
        "Recommends",
        "Suggests",
        "Provides",
        "Breaks",
        "Conflicts",
        "Replaces",
        "Enhances",
    )
}


@cache
def iri(kind: str, name: str) -> str:
    return f"<{BASE}{kind}/{quote(name, safe='')}>"


def describe(fields: dict[str, str], suffix: str) -> Iterator[tuple[str, str]]:
    for field, value in fields.items():
        if field in TEXTS:
            yield TEXTS[field], json.dumps(value, ensure_ascii=False)
        elif field in NUMBERS:
            yield NUMBERS[field], f'"{int(value)}"^^{INTEGER}'
        elif field in CLASSES:
            yield CLASSES[field], iri(CLASSES[field], value)
        elif field in LINKS:
            for link in re.split(r"[,|]", value):
                yield LINKS[field], iri("package", re.split(r"[ :(]", link.strip())[0] + suffix)
        elif field == "Tag":
            yield from (("tag", iri("tag", tag.strip())) for tag in value.split(","))
        elif field == "Source":
            yield "source", iri("source", value.split()[0] + suffix)
        elif field == "Maintainer":
            yield (
                "maintainer",
                iri("maintainer", hashlib.sha1(value.encode()).hexdigest()[:10] + suffix),
            )


def main() -> None:
    stanzas = sys.stdin.read().replace("\n ", " ").strip().split("\n\n")
    packages = [
        dict(line.split(": ", 1) for line in s.split("\n") if ": " in line) for s in stanzas
    ]
    for copy in range(int(sys.argv[1]) if len(sys.argv) > 1 else 1):
        suffix = f"~{copy}" if copy else ""
        for fields in packages:
            subject = iri("package", fields["Package"] + suffix)
            print(subject, TYPE, f"<{BASE}Package> .")
            for predicate, value in dict.fromkeys(describe(fields, suffix)):
                print(subject, f"<{BASE}{predicate}>", value, ".")


if __name__ == "__main__":
    main()
