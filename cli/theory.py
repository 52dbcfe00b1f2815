"""`lagscope theory`."""

import click

from analytics.core.errors import InputError
from analytics.core.formatting import decimal
from analytics.settings import Settings
from cli.options import json_option, settings_options
from cli.output import bullets, print_blocks, print_json, table


@click.command()
@settings_options("model", "fix", "lags")
@json_option
def theory(settings: Settings, as_json: bool) -> None:
    """Print a model's exact ACF, PACF and inverse ACF.

    It needs no data. Give every coefficient with --fix.
    """
    from analytics.lab.description import describe, explain_instability
    from analytics.lab.process import Process, theory_of

    if settings.model.model is None:
        raise InputError(
            "Give a model and its coefficients, as in --model '(1,0,0)' --fix ar1=0.7.", "model"
        )
    process = Process.from_text(settings.model.model, settings.model.fix)
    cautions = explain_instability(process)
    if not process.stationary:
        raise InputError(f"{cautions[0].text} Make its coefficients smaller.", "fix")
    exact = theory_of(process, settings.correlograms.lags)
    interpretation = [item.text for item in (*cautions, *describe(process, exact))]
    columns = {
        "acf": exact.correlations.acf,
        "pacf": exact.correlations.pacf,
        "iacf": exact.correlations.iacf,
        "pattern_paper": exact.patterns.paper,
        "pattern_refined": exact.patterns.refined,
    }
    if as_json:
        about = {"model": str(process.model), "equation": process.equation}
        print_json({**about, **columns, "reading": interpretation})
        return
    head = ["Lag", "ACF", "PACF", "IACF"]
    if exact.patterns.period:
        head += ["Paper's pattern", "Refined pattern"]
    rows = [
        [str(lag), *(decimal(value, 3) for value in values)][: len(head)]
        for lag, values in enumerate(zip(*columns.values(), strict=True), 1)
    ]
    print_blocks(process.equation, table(head, rows, text_columns=()), bullets(interpretation))
