"""`lagscope suggest`."""

import click

from analytics.settings import Settings
from analytics.settings.advice import AdviceOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.preparation import Differencing
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json


@click.command()
@file_options(Differencing, InputOptions, AdviceOptions, "constant")
@json_option
def suggest(file: str, settings: Settings, as_json: bool) -> None:
    """Search for models, and list the best with reasons."""
    from analytics.advice.model_list import ModelList

    found = ModelList.of(analysis_of(file, settings))
    if as_json:
        print_json(found.record())
    else:
        print_blocks(*found.blocks("terminal"))
