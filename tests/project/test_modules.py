"""Holds the includes to the layering of the modules."""

import re
import unittest

from harness import SOURCE

# Each module's public headers, and the modules that it uses. It may also use what those use.
MODULES = {
    "base": ("context io version", ""),
    "treewidth": ("treewidth", "base"),
    "rdf": ("term graph", "base"),
    "tgraph": ("tgraph mapping", "rdf treewidth"),
    "core": ("core", "tgraph"),
    "pebble": ("pebble", "tgraph"),
    "sparql": ("query", "rdf"),
    "forest": ("forest", "tgraph sparql"),
    "width": ("width", "forest core"),
    "membership": ("membership", "width pebble"),
    "reduction": ("reduction", "width"),
    "expr": ("", "sparql"),
    "plan": ("", "forest core"),
    "exec": ("statement", "plan expr membership"),
    "results": ("results", "exec"),
}
OWNERS = {f"{name}.h": module for module, (names, _) in MODULES.items() for name in names.split()}
PUBLIC = SOURCE / "include/wdsparql"


def within_reach(module):
    return {module}.union(*map(within_reach, MODULES[module][1].split()))


def includes(path):
    """Return the private includes of a file, and the public headers that it includes."""
    text = path.read_text(encoding="utf-8")
    return re.findall(r'#\s*include "(.*?)"', text), re.findall(r"include <wdsparql/(.*?)>", text)


class Modules(unittest.TestCase):
    def test_the_table_is_complete(self):
        self.assertEqual({p.name for p in (SOURCE / "lib").iterdir() if p.is_dir()}, set(MODULES))
        self.assertLessEqual({p.name for p in PUBLIC.glob("*.h")}, {*OWNERS, "wdsparql.h"})

    def test_a_module_includes_only_what_it_may_use(self):
        files = [(path, path.parent.name) for path in SOURCE.glob("lib/*/*.[ch]")]
        files += [(path, OWNERS[path.name]) for path in PUBLIC.iterdir() if path.name in OWNERS]
        for path, module in files:
            with self.subTest(path.relative_to(SOURCE)):
                private, public = includes(path)
                used = {name.partition("/")[0] for name in private} | set(map(OWNERS.get, public))
                self.assertEqual(used - within_reach(module), set())

    def test_clients_include_no_private_header(self):
        for folder in ("include/wdsparql", "tools", "bench", "docs/examples"):
            for path in (SOURCE / folder).glob("*.[ch]"):
                with self.subTest(path.relative_to(SOURCE)):
                    beside = {other.name for other in path.parent.iterdir()}
                    self.assertLessEqual(set(includes(path)[0]), beside)


if __name__ == "__main__":
    unittest.main()
