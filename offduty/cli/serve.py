"""The `serve` command."""

from pathlib import Path
from typing import Annotated

import typer

from offduty.cli.console import out, plain
from ward_model.errors import InputError
from ward_model.messages.commands import Commands

DEFAULT_PORT = 8247


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = DEFAULT_PORT,
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    store: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Keep the wards here, and not in your data folder."),
    ] = None,
    no_store: Annotated[
        bool, typer.Option("--no-store", help="Keep nothing once it stops.")
    ] = False,
) -> None:
    """Do the whole job on a page in your browser. Nothing leaves this computer."""
    import threading
    import webbrowser

    from offduty.web.server import serve_page
    from offduty.web.store_file import usual_path

    if store and no_store:
        raise InputError(Commands.STORE_AND_NO_STORE())
    path = None if no_store else store or usual_path()

    def announce(address: str, once: str) -> None:
        out.print(f"offduty is at {address}", soft_wrap=True)
        kept = f"Your wards are kept in {path}" if path else "Nothing is kept once it stops."
        out.print(plain(kept), soft_wrap=True)
        out.print("Leave this window open while you work. Press Ctrl-C to stop.", style="dim")
        if browser:  # with some browsers, this waits until the browser is closed
            threading.Thread(target=webbrowser.open, args=(once,), daemon=True).start()

    serve_page(port, announce, path)
