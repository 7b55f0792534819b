"""The library's version, and the optional features that it was built with."""

from ._native import ffi, lib
from ._strings import enum_name

__version__: str = ffi.string(lib.wds_version_string()).decode()

FEATURES: frozenset[str] = frozenset(
    enum_name("wds_feature", feature)
    for feature in ffi.typeof("wds_feature").elements
    if lib.wds_version_has_feature(feature)
)
