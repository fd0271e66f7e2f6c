"""python -m benchmarks [NAME...]: prints the tables of the performance page. Needs ESMP_REFERENCE, and Linux."""

import compileall
import os
import platform
import sys
import tempfile
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from pkgutil import iter_modules

import benchmarks
import esmp
import esmp_bindings


def main() -> None:
    for package in (esmp, esmp_bindings):  # As pip does on installing, and has done for the other side.
        compileall.compile_dir(package.__path__[0], quiet=1)
    tools = ", ".join(f"{name} {version(name)}" for name in ("lxml", "xsdata"))
    print(f"Python {platform.python_version()}, {tools}, {os.cpu_count()} cores\n")
    print("| Work | esmp | Beside | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |")
    modules = (import_module(f"benchmarks.{module.name}") for module in iter_modules(benchmarks.__path__))
    for benchmark in (one for module in modules for one in getattr(module, "BENCHMARKS", ())):
        if benchmark.__name__ in (sys.argv[1:] or [benchmark.__name__]):
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))


if __name__ == "__main__":
    main()
