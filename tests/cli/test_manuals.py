"""The manual, the man page and the completions keep up with --help."""

import re
import shutil
import subprocess
import unittest

from harness import COMMAND, SOURCE, wdsparql

SHARE = SOURCE / "tools/share"
OVERVIEW = wdsparql("--help").stdout
COMMANDS = re.findall(r"(?m)^  (\w+)", OVERVIEW.partition("Commands:")[2].partition("\n\n")[0])
HELP = {command: wdsparql(command, "--help").stdout for command in COMMANDS}


def options(command):
    """Return each option of a command, with the choices for its value."""
    listed = re.findall(r"(?m)^  (?:-\w, )?(--[-\w]+)( \S*\|\S*)?", HELP[command])
    return {name: re.findall(r"\w+", choices) for name, choices in listed}


def complete(*words):
    script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _wdsparql; '
    script += 'printf "%s\\n" "${COMPREPLY[@]}"'
    line = ["bash", "-c", script, "bash", SHARE / "wdsparql.bash", COMMAND, *words]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout.split()


class Manuals(unittest.TestCase):
    def test_each_command_has_help_with_an_example(self):
        self.assertIn("query", COMMANDS)
        for command, text in HELP.items():
            with self.subTest(command):
                self.assertIn(f"\nExample:\n  wdsparql {command} ", text)
                self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_every_command_option_and_choice_is_named(self):
        words = set(COMMANDS)
        for command in COMMANDS:
            words = words.union(options(command), *options(command).values())
        for path in (SOURCE / "docs/command.md", SHARE / "wdsparql.1", SHARE / "_wdsparql"):
            with self.subTest(path.name):
                text = path.read_text(encoding="utf-8").replace("Fl \\-", "--").replace("\\-", "-")
                self.assertEqual(words - set(re.findall(r"[-\w]+", text)), set())

    def test_bash_completes_exactly_what_help_lists(self):
        self.assertCountEqual(complete(""), COMMANDS)
        for command in COMMANDS:
            with self.subTest(command):
                self.assertCountEqual(complete(command, "--"), options(command))
                for name, choices in options(command).items():
                    if choices:
                        self.assertCountEqual(complete(command, name, ""), choices)
        self.assertEqual(complete("query", "--data", ""), [])  # Which leaves files to bash
        self.assertEqual(complete("--timeout", "5", "query", "--format", "=", "j"), ["json"])

    @unittest.skipUnless(shutil.which("zsh"), "there is no zsh")
    def test_zsh_can_read_its_completion(self):
        self.assertEqual(subprocess.run(["zsh", "-n", SHARE / "_wdsparql"]).returncode, 0)


if __name__ == "__main__":
    unittest.main()
