"""The main job, in an environment that holds only the package and what it requires."""

from importlib.util import find_spec
from pathlib import Path

import wdsparql

assert not find_spec("rdflib") and not find_spec("pandas")
examples = Path(__file__).resolve().parents[3] / "docs/examples"
query = wdsparql.Query.load(examples / "birds.rq")
assert len(list(wdsparql.Graph.load(examples / "birds.ttl").query(query))) == 6
assert wdsparql.Analysis(query).width() == (1, 1)
print("Works:", Path(wdsparql.__file__).parent)
