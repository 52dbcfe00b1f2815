"""`lagscope advise`."""

import shlex

import click

from analytics.settings import Settings
from analytics.settings.advice import AdviceOptions
from analytics.settings.correlograms import CorrelogramOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import Differencing
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json


@click.command()
@file_options(ModelOptions, Differencing, InputOptions, AdviceOptions, CorrelogramOptions)
@json_option
def advise(file: str, settings: Settings, as_json: bool) -> None:
    """List the steps from the options given to a good model."""
    from analytics.advice import path
    from analytics.export.command import options

    advice = path.advise(analysis_of(file, settings))
    if as_json:
        print_json(advice.record([options("advise", after) for after in advice.settings]))
    else:
        fit = shlex.join(["lagscope", "fit", file, *options("fit", advice.end.settings)])
        print_blocks(*advice.blocks("terminal"), f"To fit it: {fit}")
