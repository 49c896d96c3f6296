"""Options that several commands share."""

from pathlib import Path

import click

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
PATH = click.Path(path_type=Path, readable=False)

root = click.option("--root", type=_FOLDER, help="The folder inside which a budget may name files.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
draft = click.option("--draft", is_flag=True, help="Let what stops a certificate pass as a warning.")
templates = click.option("--templates", type=_FOLDER, help="A folder of templates that override the built-in ones.")
fonts = click.option("--fonts", type=_FOLDER, help="A folder of further fonts for PDF, as for other scripts.")
