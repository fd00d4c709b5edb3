"""The command that serves the local page."""

import contextlib
import threading

import click

from .help import command, example
from .numbers import whole_between


@command(everyday="--port --no-browser", epilog=example("dhw-fmu ui"))
@click.option(
    "--port",
    type=whole_between(0, 65535),
    help="The port of the page. Default: 8426, or another if that one is in use.",
)
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open a browser.")
def ui(port: int | None, no_browser: bool) -> None:
    """Open the page in your browser. It runs on this computer and needs no network."""
    import webbrowser

    from ..ui.address import HOST, listening_socket
    from ..ui.server import serve

    with listening_socket(port) as listener, contextlib.suppress(KeyboardInterrupt):
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        click.echo(address)
        click.echo("Keep this window open while you use the page. Ctrl+C ends it.", err=True)
        if not no_browser:  # some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        serve(listener)
