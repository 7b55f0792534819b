from pathlib import Path

import pytest
from wdsparql import Graph


@pytest.fixture(scope="session")
def docs():
    return Path(__file__).resolve().parents[3] / "docs"


@pytest.fixture(scope="session")
def birds(docs):
    return Graph.load(docs / "examples/birds.ttl")


@pytest.fixture(scope="session")
def numbers():
    return Graph.parse("".join(f"<x:{i}> <x:is> {i} .\n" for i in range(3000)))
