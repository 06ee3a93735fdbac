"""The `offduty` command, and `python -m offduty`. A fault in the set-up ends it with status 2."""

import sys
from typing import NoReturn

from offduty.name_clashes import NameClashError


def main() -> None:
    try:
        _run()
    except NameClashError:
        _stop("Stopped, since offduty needs a package that is hidden, as named above.")


def _run() -> None:
    from ward_model.native_libraries import MissingRuntimeError, explaining_dll_failures

    try:
        with explaining_dll_failures():
            from offduty import cli

            cli.main()
    except MissingRuntimeError as error:
        _stop(str(error))


def _stop(message: str) -> NoReturn:
    sys.stderr.write(f"{message}\n")
    sys.exit(2)


if __name__ == "__main__":
    main()
