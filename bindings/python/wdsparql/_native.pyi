"""The extension module that cffi makes of the public headers."""

from typing import Any

ffi: Any
lib: Any
