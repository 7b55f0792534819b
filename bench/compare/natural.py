"""Everyday queries on other people's graphs, against the peers."""

from .measure import compare
from .report import Section, comparison
from .settings import Settings, queries_of, unpacked

GRAPHS = {"dbpedia-music": "Music from DBpedia", "qudt-units": "QUDT's units of measure"}


def run(settings: Settings) -> Section:
    markdown = "## Other graphs\n"
    for name, title in GRAPHS.items():
        archive = settings.data / "rdf" / f"{name}.ttl.gz"
        markdown += f"\n### {title}\n\n"
        if archive.exists():
            data = unpacked(archive, settings.work)
            markdown += comparison(compare(data, queries_of(name), settings))
        else:
            markdown += f"Not measured: the data folder has no `rdf/{archive.name}`.\n"
    return Section(markdown)
