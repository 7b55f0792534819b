"""A private Virtuoso server on loopback, asked over HTTP."""

import http.client
import os
import select
import shutil
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

from .engine import LOAD_TIMEOUT, Engine, Failure

HOST = "127.0.0.1"
THREADS = os.cpu_count() or 1

# The buffers hold 5 GiB, so that no graph here is read from disk, and no limit cuts a result short.
CONFIGURATION = """\
[Database]
DatabaseFile = virtuoso.db
[Parameters]
ServerPort = {host}:{sql_port}
DisableUnixSocket = 1
DirsAllowed = {folder}
CheckpointInterval = 0
NumberOfBuffers = 680000
MaxDirtyBuffers = 500000
MaxQueryMem = 2G
ThreadsPerQuery = {threads}
AsyncQueueMaxThreads = {threads}
[HTTPServer]
ServerPort = {host}:{http_port}
ServerThreads = 4
[SPARQL]
ResultSetMaxRows = 1000000000
"""


def free_ports() -> tuple[int, int]:
    with socket.create_server((HOST, 0)) as one, socket.create_server((HOST, 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


class Virtuoso(Engine):
    standard_tsv = False

    def __init__(self, version: str, folder: Path) -> None:
        super().__init__(version)
        self.folder = folder
        self.loads = 0
        self.sql_port = self.http_port = 0

    def start(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        self.sql_port, self.http_port = free_ports()
        (self.folder / "virtuoso.ini").write_text(
            CONFIGURATION.format(
                host=HOST,
                sql_port=self.sql_port,
                http_port=self.http_port,
                folder=self.folder,
                threads=THREADS,
            )
        )

        log = self.folder / "output.log"
        with log.open("w") as file:
            arguments = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"]
            self.process = subprocess.Popen(
                arguments, cwd=self.folder, stdout=file, stderr=file, text=True
            )

        def online(seconds: float) -> bool:
            time.sleep(seconds)
            if self.process and self.process.poll() is not None:
                self.stop()
                raise Failure("crashed", f"see {log}")
            return "Server online" in log.read_text()

        self.wait(online, 60)

    def sql(self, statement: str) -> str:
        # A new database has this account, and this one lasts only as long as the measurement.
        client = ["isql-vt", f"{HOST}:{self.sql_port}", "dba", "dba", f"exec={statement};"]
        done = subprocess.run(client, capture_output=True, text=True, timeout=LOAD_TIMEOUT)
        if done.returncode or "*** Error" in done.stderr:
            raise Failure("failed", done.stderr)
        return done.stdout

    def load(self, data: Path) -> float:
        """Run a bulk loader on each processor. Splitting the file for them is not timed."""
        self.loads += 1
        pieces = self.folder / f"load-{self.loads}"
        pieces.mkdir()
        count = THREADS if data.suffix == ".nt" else 1
        split = ["split", f"--number=l/{count}", f"--additional-suffix={data.suffix}", str(data)]
        subprocess.run(split, cwd=pieces, check=True)
        quoted = str(pieces).replace("'", "''")
        self.sql(f"ld_dir('{quoted}', '*{data.suffix}', 'urn:load:{self.loads}')")

        started = time.perf_counter()
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(self.sql, ["rdf_loader_run()"] * count))
        elapsed = (time.perf_counter() - started) * 1e3

        errors = self.sql("checkpoint; select ll_error from load_list where ll_error is not null")
        shutil.rmtree(pieces)
        if "\n0 Rows" not in errors:
            raise Failure("failed", errors.rpartition("___")[2])
        return elapsed

    def query(self, query: Path, out: Path, timeout: float) -> float:
        form = urlencode(
            {"query": query.read_text(), "default-graph-uri": f"urn:load:{self.loads}"}
        )
        headers = {
            "Accept": "text/tab-separated-values",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        connection = http.client.HTTPConnection(HOST, self.http_port, timeout=timeout)
        try:
            connection.connect()
            started = time.perf_counter()
            connection.request("POST", "/sparql", form, headers)
            self.wait(lambda seconds: select.select([connection.sock], [], [], seconds)[0], timeout)
            response = connection.getresponse()
            body = response.read()
        except (OSError, http.client.HTTPException) as error:
            self.stop()
            raise Failure("crashed", str(error)) from error
        finally:
            connection.close()

        if response.status != http.HTTPStatus.OK:
            raise Failure("failed", body.decode(errors="replace").partition("\n")[0])
        out.write_bytes(body)
        return (time.perf_counter() - started) * 1e3
