"""``nearshore workshop``."""

from pathlib import Path

import click

from nearshore.cli import _options


@click.command("workshop")
@click.argument("folder", metavar="DIR", type=_options.FOLDER)
@click.option("--solutions", is_flag=True, help="Also write the solved lessons, to DIR/solutions.")
def command(folder: Path, solutions: bool) -> None:
    """Copy the workshop's lessons to DIR, with the answers left blank.

    Lessons that are there already are kept.
    """
    from nearshore.workshop import copy_lessons

    written = copy_lessons(folder, solutions)
    click.echo(f'Wrote {len(written)} notebooks. Open them with: jupyter lab "{folder}"')
