"""Timing loads and queries, and deciding whose rows are right."""

import statistics
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from .engine import Engine, Failure
from .peers import OURS, make_engine, ours
from .rows import Rows, read_rows
from .settings import Settings, note

WARM_UP_MS = 200
JIT_WARM_UP_MS = 800
SLOW_MS = 1500  # A run this long needs no warming up, and three of them are enough
LOAD_SECONDS = 4  # No load is repeated after this long
ROUNDS = 3
CLOSE = 2  # Within this ratio, the machine's drift between two trials may decide which one wins


@dataclass
class Timing:
    """A median time in milliseconds, or why there is none."""

    ms: float = 0
    failure: Failure | None = None
    rows: Rows | None = None
    size: int = 0  # Of the output, in bytes
    floor: float = 0  # The time to write those bytes from memory


@dataclass
class Trial:
    """One engine on one graph."""

    version: str = ""
    load: Timing = field(default_factory=Timing)
    resident: int = 0  # Bytes after loading, beyond those before
    peak: int = 0
    queries: dict[str, Timing] = field(default_factory=dict)


@contextmanager
def running(engine: Engine) -> Iterator[None]:
    try:
        engine.start()
        yield
    finally:
        engine.stop()


def median_time(run: Callable[[], float], runs: int, warm_up: float = WARM_UP_MS) -> float:
    """Warm up for `warm_up` ms or as many runs, then take the median of up to `runs`."""
    times = [run()]
    if times[0] < SLOW_MS:
        while sum(times) < warm_up and len(times) < warm_up:
            times.append(run())
        times = []
    while len(times) < runs and (len(times) < 3 or sum(times) < SLOW_MS):
        times.append(run())
    return statistics.median(times)


def time_floor(out: Path, runs: int) -> float:
    content = out.read_bytes()

    def run() -> float:
        out.unlink()
        started = time.perf_counter()
        out.write_bytes(content)
        return (time.perf_counter() - started) * 1e3

    return median_time(run, runs, warm_up=10)


def time_query(engine: Engine, query: Path, settings: Settings, check: bool = True) -> Timing:
    """Time a query. Without `check` its rows are only counted, which is far quicker."""
    out = settings.work / "rows.tsv"

    def run() -> float:
        out.unlink(missing_ok=True)
        return engine.query(query, out, settings.timeout)

    try:
        warm_up = JIT_WARM_UP_MS if engine.compiles_as_it_runs else WARM_UP_MS
        ms = median_time(run, settings.runs, warm_up)
    except Failure as failure:
        return Timing(failure=failure)

    if check:
        rows = read_rows(out, engine.standard_tsv)
    else:
        rows = Rows(out.read_bytes().count(b"\n") - 1, 0, None)
    return Timing(ms, None, rows, out.stat().st_size, time_floor(out, settings.runs))


def take_turns(timers: Sequence[Callable[[], Timing]]) -> list[Timing]:
    """Return the median of each timer. A slow spell of the machine then falls on all alike."""
    rounds = [[timer() for timer in timers] for _ in range(ROUNDS)]
    if failures := [timing.failure for timings in rounds for timing in timings if timing.failure]:
        raise failures[0]
    return [sorted(own, key=lambda t: t.ms)[ROUNDS // 2] for own in zip(*rounds, strict=True)]


def weigh_load(engine: Engine, data: Path, trial: Trial) -> float:
    """Load once, note in `trial` what memory that took, and return the time."""
    before = engine.memory()
    ms = engine.load(data)
    trial.resident, trial.peak = engine.memory() - before, engine.memory("VmHWM") - before
    return ms


def time_load(engine: Engine, data: Path, runs: int) -> Trial:
    """Load into a running engine: up to `runs` times, in new processes unless it must be warm."""
    deadline = time.monotonic() + LOAD_SECONDS
    trial = Trial(engine.version)
    times = [weigh_load(engine, data, trial)]
    if engine.compiles_as_it_runs:
        times = [engine.load(data)]
    while len(times) < runs and time.monotonic() < deadline:
        if not engine.compiles_as_it_runs:
            engine.stop()
            engine.start()
        times.append(engine.load(data))
    trial.load = Timing(statistics.median(times))
    return trial


def run_trial(name: str, data: Path, queries: Sequence[Path], settings: Settings) -> Trial:
    note(f"{name} on {data.name}")
    trial = Trial()
    try:
        engine = make_engine(name, settings)
        with running(engine):
            trial = time_load(engine, data, settings.runs)
            for query in queries:
                if not engine.process:  # The last query had to be stopped
                    engine.start()
                    engine.load(data)
                trial.queries[query.stem] = time_query(engine, query, settings)
    except Failure as failure:
        trial.load.failure = None if trial.load.ms else failure
        for query in queries:
            trial.queries.setdefault(query.stem, Timing(failure=failure))
    return trial


def load_afresh(engine: Engine, data: Path, trial: Trial) -> Timing:
    engine.stop()
    engine.start()
    return Timing(weigh_load(engine, data, trial))


def run_in_turns(
    cases: Mapping[Path, Sequence[Path]], settings: Settings, check: bool = True
) -> list[Trial]:
    """Run our engine on several files side by side, each with its own form of the queries."""
    engines = [ours(settings) for _ in cases]
    trials = [Trial() for _ in cases]
    with ExitStack() as stack:
        for engine in engines:
            stack.callback(engine.stop)
        loads = [partial(load_afresh, *each) for each in zip(engines, cases, trials, strict=True)]
        for trial, timing in zip(trials, take_turns(loads), strict=True):
            trial.load = timing
        for forms in zip(*cases.values(), strict=True):
            pairs = zip(engines, forms, strict=True)
            timings = take_turns([partial(time_query, *pair, settings, check) for pair in pairs])
            for trial, query, timing in zip(trials, forms, timings, strict=True):
                trial.queries[query.stem] = timing
    return trials


def judge(timings: Iterable[Timing]) -> None:
    """Fail each timing whose rows are not those of most engines. The earliest wins a tie."""
    answers = [(timing, timing.rows) for timing in timings if timing.rows]
    bags = [rows for _, rows in answers]
    if bags:
        right = max(bags, key=lambda rows: (sum(map(rows.agree, bags)), rows.terms is not None))
        for timing, rows in answers:
            if not rows.agree(right):
                counts = f"{rows.count:,} rows, not {right.count:,}"
                timing.failure = Failure(
                    "wrong", counts if rows.count != right.count else "other rows"
                )


def is_close(a: Timing, b: Timing) -> bool:
    return not (a.failure or b.failure) and max(a.ms, b.ms) < CLOSE * min(a.ms, b.ms)


def rematch(data: Path, query: Path, trials: dict[str, Trial], settings: Settings) -> None:
    """Time a query again, by turns, on the engines that came close to ours on either side."""
    first = {name: trial.queries[query.stem] for name, trial in trials.items()}
    names = [name for name, timing in first.items() if is_close(timing, first[OURS])]
    if len(names) < 2:
        return

    note(f"{', '.join(names)} by turns on {query.name}")
    with suppress(Failure), ExitStack() as stack:
        engines = [make_engine(name, settings) for name in names]
        for engine in engines:
            stack.enter_context(running(engine))
            engine.load(data)
        timers = [partial(time_query, engine, query, settings, False) for engine in engines]
        for name, timing in zip(names, take_turns(timers), strict=True):
            first[name].ms = timing.ms


def compare(data: Path, queries: Sequence[Path], settings: Settings) -> dict[str, Trial]:
    """Run all engines in turn, and return them with ours first. A tie goes against us."""
    trials = {name: run_trial(name, data, queries, settings) for name in [OURS, *settings.peers]}
    for query in queries:
        judge(trials[name].queries[query.stem] for name in [*settings.peers, OURS])
        rematch(data, query, trials, settings)
    return trials
