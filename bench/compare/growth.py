"""Plain SELECT * on the families where join search takes exponential time, as their size grows."""

from dataclasses import replace

from workloads import frontier

from .engine import Failure
from .measure import Timing, judge, running, time_query
from .peers import OURS, make_engine
from .report import COLOURS, Section, cell, failures, figure, table
from .settings import Settings, note

WIDTH = 20
SIZES = {"chain": [2, 3, 4, 5, 6, 7, 10, 20, 40], "ring": [1, 2, 3, 4, 6, 8, 10]}
TIMEOUT = 3.0  # Each size takes 20 times the last or more, so more patience would show little more

Curve = dict[int, Timing]


def climb(name: str, family: str, settings: Settings) -> Curve:
    """Time an engine on each size, until the first that it fails."""
    note(f"{name} on {family}")
    curve: Curve = {}
    try:
        engine = make_engine(name, settings)
        with running(engine):
            for size in SIZES[family]:
                folder = settings.work / f"{family}-{size}-{WIDTH}"
                frontier.write(family, size, WIDTH, folder)
                engine.load(folder / "data.ttl")
                curve[size] = time_query(engine, folder / "query.rq", settings)
                if curve[size].failure:
                    break
    except Failure as failure:
        curve[SIZES[family][len(curve)]] = Timing(failure=failure)
    return curve


def measure_family(family: str, settings: Settings) -> dict[str, Curve]:
    curves = {name: climb(name, family, settings) for name in [OURS, *settings.peers]}
    for size in SIZES[family]:
        timings = [curve[size] for curve in reversed(curves.values()) if size in curve]
        judge(timings)
        for timing in timings:
            if timing.rows and timing.rows.count != 1:
                timing.failure = Failure("wrong", f"{timing.rows.count:,} rows, not 1")
    return curves


def plot(families: dict[str, dict[str, Curve]], settings: Settings) -> None:
    with figure(settings.out / "growth.svg", len(families), 3.6) as row:
        for axes, (family, curves) in zip(row, families.items(), strict=True):
            for name, curve in curves.items():
                times = [None if timing.failure else timing.ms for timing in curve.values()]
                axes.plot(list(curve), times, "o-", markersize=4, color=COLOURS[name], label=name)
            axes.set(yscale="log", xlabel=f"size of {family}")
        row[0].set(ylabel="milliseconds")


def run(settings: Settings) -> Section:
    settings = replace(settings, timeout=min(settings.timeout, TIMEOUT))
    families = {family: measure_family(family, settings) for family in SIZES}
    plot(families, settings)

    section = Section(
        "## Where join search is exponential\n\n"
        f"`SELECT *` on two families of `bench/workloads/frontier.py`, at width {WIDTH}. Each "
        "instance has one row. An engine is not given the sizes after its first failure.\n\n"
        "![Time against the size of the query](growth.svg)\n"
    )
    for family, curves in families.items():
        rows = (
            [str(size), *(cell(curve[size]) if size in curve else "" for curve in curves.values())]
            for size in SIZES[family]
        )
        section.markdown += "\n" + table([f"{family}, ms", *curves], rows)
        section.markdown += failures(
            (name, f"size {size}", timing)
            for name, curve in curves.items()
            for size, timing in curve.items()
        )

        size = SIZES[family][-1]
        last = curves[OURS].get(size)
        ms = last.ms if last and not last.failure else float("inf")
        section.at_most(f"`SELECT *` on `{family} {size} {WIDTH}`", ms, 1000, " ms")
    return section
