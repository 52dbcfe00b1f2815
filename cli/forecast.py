"""`lagscope forecast`."""

import click

from analytics.settings import Settings
from analytics.settings.advice import AdviceOptions
from analytics.settings.correlograms import CorrelogramOptions
from analytics.settings.forecast import ForecastOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import Differencing
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json

OPTIONS = (
    ModelOptions,
    ForecastOptions,
    InputOptions,
    Differencing,
    AdviceOptions,
    CorrelogramOptions,
)
"""The settings of every command that forecasts."""


@click.command()
@file_options(*OPTIONS)
@json_option
def forecast(file: str, settings: Settings, as_json: bool) -> None:
    """Forecast from a model, or from an automatic choice."""
    from analytics.forecasting import forecast_of

    result = forecast_of(analysis_of(file, settings))
    if as_json:
        print_json(result.record())
    else:
        print_blocks(*result.blocks("terminal"))
