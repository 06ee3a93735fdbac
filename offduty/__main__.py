"""The `offduty` command, and `python -m offduty`. A fault in the set-up ends it with status 2."""

import sys
from typing import NoReturn

from offduty.name_clashes import NameClashError


def main() -> None:
    try:
        _run()
    except NameClashError:
        _stop("Stopped, since offduty needs a package that is hidden, as named above.")
    except KeyboardInterrupt:  # before any command had begun
        _stop("Stopped.", 1)


def _run() -> None:
    from ward_model.solving.ctrl_c import unwrapping_ctrl_c
    from ward_model.solving.native_libraries import MissingRuntimeError, explaining_dll_failures

    try:
        with unwrapping_ctrl_c(), explaining_dll_failures():
            from offduty import cli

            cli.main()
    except MissingRuntimeError as error:
        _stop(str(error))


def _stop(message: str, status: int = 2) -> NoReturn:
    sys.stderr.write(f"{message}\n")
    sys.exit(status)


if __name__ == "__main__":
    main()
