"""Runs a compiled example beside its source, and compares what it prints with NAME.out."""

import difflib
import subprocess
import sys
from pathlib import Path

program, source = (Path(argument).resolve() for argument in sys.argv[1:])
actual = subprocess.run(program, cwd=source.parent, stdout=subprocess.PIPE, check=True).stdout
expected = source.with_suffix(".out").read_bytes()
sides = (text.decode().splitlines(keepends=True) for text in (expected, actual))
sys.stdout.writelines(difflib.unified_diff(*sides, "expected", "actual"))
sys.exit(actual != expected)
