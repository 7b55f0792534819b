"""Whether the order in which a query lists its triples matters."""

import random
import re

from .measure import judge, running, time_query
from .peers import ours
from .report import Section, number, table
from .settings import Settings, package_graph, queries_of

ORDERS = 5

# As much of SPARQL as the package queries use for their triples.
TERM = r"(?:\?\w+|\w*:[\w-]+\+?|\ba\b)"
TRIPLES = re.compile(rf"{TERM}\s+{TERM}\s+{TERM}(?:\s*[.;,](?:\s*{TERM})+)*")


def shuffle_triples(query: str, chance: random.Random) -> str:
    def shuffle(block: re.Match[str]) -> str:
        triples: list[list[str]] = [[]]
        for part in re.split("[.;,]", block[0]):
            terms = part.split()
            triples.append(triples[-1][: 3 - len(terms)] + terms)
        return " . ".join(map(" ".join, chance.sample(triples[1:], len(triples) - 1)))

    head, brace, body = query.partition("{")
    return head + brace + TRIPLES.sub(shuffle, body)


def run(settings: Settings) -> Section:
    engine = ours(settings)
    chance = random.Random(1)
    path = settings.work / "shuffled.rq"
    rows = []
    spreads = []
    with running(engine):
        engine.load(package_graph(settings.work, sample=settings.sample))
        for query in queries_of("packages"):
            texts = dict.fromkeys(shuffle_triples(query.read_text(), chance) for _ in range(50))
            if len(texts) == 1:
                continue
            timings = [time_query(engine, query, settings)]
            for text in list(texts)[:ORDERS]:
                path.write_text(text)
                timings.append(time_query(engine, path, settings))
                judge(timings)
                if failure := timings[0].failure or timings[-1].failure:
                    raise RuntimeError(f"{query.name}, reordered as in {path}: {failure}")

            best, *_, worst = sorted(timing.ms for timing in timings)
            spreads.append((worst / best, query.stem))
            rows.append([query.stem, number(best), number(worst), f"{worst / best:.2f}×"])

    section = Section(
        "## Shuffled triples\n\n"
        f"Each package query that has a choice, as written and in up to {ORDERS} random orders.\n\n"
        + table(["ms", "best", "worst", "worst / best"], rows)
    )
    spread, where = max(spreads)
    section.at_most("worst order of triples against the best", spread, 2, "×", where)
    return section
