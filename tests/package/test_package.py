"""Uses the committed tree as other projects will, from outside the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
EXAMPLES = SOURCE / "docs/examples"

CMAKE_PROJECT = """
cmake_minimum_required(VERSION 3.16)
project(first C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(WDSPARQL REQUIRED IMPORTED_TARGET wdsparql>=1.0)
add_executable(first first.c)
target_link_libraries(first PkgConfig::WDSPARQL)
"""

MESON_PROJECT = """
project('first', 'c')
executable('first', 'first.c', dependencies: dependency('wdsparql'))
"""

WRAP = """
[wrap-git]
url = {url}
revision = {revision}

[provide]
dependency_names = wdsparql
"""


def run(*command, cwd, **variables):
    done = subprocess.run(
        command, cwd=cwd, env={**os.environ, **variables}, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}:\n{done.stdout}\n{done.stderr}"
    return done.stdout


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        """Make the tarball, and install from it."""
        cls.work = work = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, work)
        cls.prefix = work / "prefix"
        cls.variables = {
            "PKG_CONFIG_PATH": f"{cls.prefix}/lib/pkgconfig",
            "LD_LIBRARY_PATH": f"{cls.prefix}/lib",
        }

        run("git", "clone", SOURCE, "clone", cwd=work)
        run("meson", "setup", "dist", "clone", "-Dtests=disabled", "-Doptimization=0", cwd=work)
        run("meson", "dist", "-C", "dist", "--no-tests", "--formats=gztar", cwd=work)
        (tarball,) = work.glob("dist/meson-dist/*.tar.gz")
        run("tar", "xf", tarball, cwd=work)

        (unpacked,) = work.glob("wdsparql-*")
        options = [f"--prefix={cls.prefix}", "--libdir=lib", "-Dtests=disabled"]
        run("meson", "setup", "build", unpacked, *options, cwd=work)
        run("meson", "install", "-C", "build", cwd=work)
        for folder in ("build", "dist", unpacked):
            shutil.rmtree(work / folder)

    def setUp(self):
        self.project = Path(tempfile.mkdtemp(dir=self.work))
        for name in ("first.c", "birds.ttl", "birds.rq"):
            shutil.copy(EXAMPLES / name, self.project)

    def shell(self, script):
        return run("sh", "-ec", script, cwd=self.project, **self.variables)

    def assert_is_first(self, output):
        self.assertEqual(output, (EXAMPLES / "first.out").read_text())

    def test_the_command_finds_its_library_and_comes_with_its_manual(self):
        command = self.prefix / "bin/wdsparql"
        rows = run(command, "query", "birds.rq", "-d", "birds.ttl", cwd=self.project)
        self.assertEqual(len(rows.splitlines()), 7)
        for path in ("man/man1/wdsparql.1", "bash-completion/completions/wdsparql"):
            self.assertTrue((self.prefix / "share" / path).is_file(), path)

    def test_the_example_in_the_readme_builds_as_it_says(self):
        readme = (SOURCE / "README.md").read_text(encoding="utf-8")
        self.assertIn(f"```c\n{(EXAMPLES / 'first.c').read_text()}```", readme)
        self.assert_is_first(self.shell(re.search(r"^cc first\.c .*", readme, re.MULTILINE)[0]))

    def test_the_static_library_links_by_what_pkg_config_says(self):
        flags = self.shell("pkg-config --static --cflags --libs wdsparql").strip()
        self.shell("cc first.c -o first " + flags.replace("-lwdsparql", "-l:libwdsparql.a"))
        self.assertNotIn("libwdsparql", self.shell("objdump -p first"))
        self.assert_is_first(run("./first", cwd=self.project))

    def test_a_cmake_project(self):
        (self.project / "CMakeLists.txt").write_text(CMAKE_PROJECT)
        self.shell("cmake -B build -G Ninja && cmake --build build")
        self.assert_is_first(self.shell("build/first"))

    def test_a_meson_subproject(self):
        clone = self.work / "clone"
        revision = run("git", "rev-parse", "HEAD", cwd=clone).strip()
        (self.project / "meson.build").write_text(MESON_PROJECT)
        (self.project / "subprojects").mkdir()
        wrap = WRAP.format(url=clone.as_uri(), revision=revision)
        (self.project / "subprojects/wdsparql.wrap").write_text(wrap)
        run("meson", "setup", "build", "--force-fallback-for=wdsparql", cwd=self.project)
        run("ninja", "-C", "build", cwd=self.project)
        self.assert_is_first(run("build/first", cwd=self.project))


unittest.main()
