"""`lagscope fit`."""

import click

from analytics.core.errors import InputError
from analytics.settings import Settings
from analytics.settings.correlograms import CorrelogramOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json


@click.command()
@file_options(ModelOptions, InputOptions, CorrelogramOptions)
@json_option
def fit(file: str, settings: Settings, as_json: bool) -> None:
    """Fit a model and check its residuals."""
    if settings.model.model is None:
        raise InputError(
            "Name a model, as in --model '(0,1,1)(0,1,1)[12]'. `lagscope advise` leads to one."
        )
    analysis = analysis_of(file, settings)
    from analytics.fit_result import FitResult

    result = FitResult.of_a_command(analysis)
    if as_json:
        print_json(result.record())
    else:
        remedy = "With the same options, `lagscope advise` says what to do next."
        print_blocks(*result.blocks("terminal"), remedy if result.failed else None)
