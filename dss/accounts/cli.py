"""Commands for whoever runs the server."""

import click


@click.command()
@click.argument("user")
def token(user: str) -> None:
    """Print a new API token for USER's own workspace, creating both if need be."""
    from dss.server.bootstrap import open_database

    open_database()
    from dss.accounts import services

    account = services.user_named(user)
    click.echo(services.create_token(account, services.workspace_of(account), "Made on the command line"))


@click.command()
@click.argument("user")
def password(user: str) -> None:
    """Ask for USER's new password, creating the user if need be."""
    from dss.server.bootstrap import open_database

    open_database()
    from dss.accounts import services

    chosen = click.prompt("New password", hide_input=True, confirmation_prompt=True)
    services.set_password(services.user_named(user), chosen)
    click.echo(f"{user} can sign in with the new password.")
