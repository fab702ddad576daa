"""The `makeready` command. Each command imports what it needs when it runs, so that `--help` is instant."""

import sys
from importlib import import_module
from typing import Any

import click

from dss import __version__
from dss.commands import flag_for
from dss.errors import InputError

_COMMANDS = {
    "plan": "planning.cli.shops",
    "convert": "planning.cli.shops",
    "sequence": "planning.cli.job_lists",
    "random-jobs": "planning.cli.job_lists",
    "rank": "mcda.cli",
    "queue": "queueing.cli",
    "staff": "queueing.cli",
    "tour": "tours.cli",
    "fit": "fitting.cli",
    "minimise": "fitting.cli",
    "serve": "dss.server.cli",
    "worker": "dss.jobs.cli",
    "backup": "dss.backups.cli",
    "restore": "dss.backups.cli",
    "token": "dss.accounts.cli",
    "password": "dss.accounts.cli",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _COMMANDS.get(cmd_name)
        return getattr(import_module(module), cmd_name.replace("-", "_")) if module else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            for flag in dict.fromkeys(flag_for(problem) for problem in error.problems if problem.option):
                click.echo(f"Answer with {flag}.", err=True)
            sys.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="makeready")
def main() -> None:
    """Decision support for printing shops and other make-to-order works."""
