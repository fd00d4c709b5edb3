"""The command that serves the local page."""

import contextlib
import threading

import click

from .help import command


@command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="Left out, 8426 if that is free; 0 takes any free port.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def ui(port: int | None, no_browser: bool) -> None:
    """Open a page to click in. It runs on this computer only, and offline."""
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
