"""Starts a setter's Python program. The first argument is its source."""

import importlib
import os
import random
import runpy
import sys


def skip_answer(*_arguments: object, **_options: object) -> None:
    """Stands in for CYaRon's output_gen, because the problem's solution writes the answers."""


def main() -> None:
    folders = os.environ["PACKAGES"].splitlines()
    sys.path += [folder for folder in folders if folder not in sys.path]
    del sys.argv[0]
    with open(sys.argv[0], encoding="utf-8") as source:
        uses_cyaron = "cyaron" in source.read()
    if uses_cyaron:
        try:
            importlib.import_module("cyaron").IO.output_gen = skip_answer
        except (ImportError, AttributeError):
            # If the program needs it, its own import will say what is wrong.
            pass
    # Otherwise a script that never seeds `random` would make other data each time.
    if "SEED" in os.environ:
        random.seed(int(os.environ["SEED"]))
    runpy.run_path(sys.argv[0], run_name="__main__")


main()
