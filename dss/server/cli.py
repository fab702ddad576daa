"""The `serve` command."""

import click


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 picks a free one.")
def serve(host: str, port: int) -> None:
    """Migrate the database and serve Makeready."""
    from dss.server.serving import run

    run(host, port, announce=click.echo)
