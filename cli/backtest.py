"""`lagscope backtest`."""

import click

from analytics.settings import Settings
from analytics.settings.backtest import BacktestOptions
from analytics.settings.comparison import Comparison
from cli.files import analysis_of
from cli.forecast import OPTIONS
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json


@click.command()
@file_options(BacktestOptions, Comparison, *OPTIONS)
@json_option
def backtest(file: str, settings: Settings, as_json: bool) -> None:
    """Forecast from past dates, beside naive forecasts and rivals."""
    from analytics.forecasting.backtest import backtest as run
    from analytics.forecasting.contenders import check_compared

    analysis = analysis_of(file, settings)
    check_compared(analysis)
    result = run(analysis)
    if as_json:
        print_json(result.record())
    else:
        print_blocks(*result.blocks("terminal"))
