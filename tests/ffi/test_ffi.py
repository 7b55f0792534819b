"""Runs the Rust and LuaJIT examples against the shared library in the given folder."""

import os
import subprocess
import sys
import tempfile
import unittest

from harness import SOURCE

TOOL, LIBRARY_FOLDER = sys.argv[1:]
EXAMPLES = SOURCE / "docs/examples"


class Example(unittest.TestCase):
    def test_it_prints_what_is_expected(self):
        with tempfile.TemporaryDirectory() as folder:
            command = [TOOL, "ffi.lua"]
            if "rustc" in os.path.basename(TOOL):
                command = [f"{folder}/ffi"]
                flags = ["--edition=2021", "-Dwarnings", "-L", LIBRARY_FOLDER, "-lwdsparql"]
                subprocess.run([TOOL, *flags, EXAMPLES / "ffi.rs", "-o", command[0]], check=True)

            environment = {**os.environ, "LD_LIBRARY_PATH": LIBRARY_FOLDER}
            output = subprocess.check_output(command, cwd=EXAMPLES, env=environment, text=True)
        self.assertEqual(output, (EXAMPLES / "ffi.out").read_text())


unittest.main(argv=sys.argv[:1])
