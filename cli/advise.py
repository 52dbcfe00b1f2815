"""`lagscope advise`."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING, Any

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
from components.plain_text import advice_blocks

if TYPE_CHECKING:
    from analytics.advice.path import Advice


@click.command()
@file_options(ModelOptions, Differencing, InputOptions, AdviceOptions, CorrelogramOptions)
@json_option
def advise(file: str, settings: Settings, as_json: bool) -> None:
    """List the steps from the options given to a good model."""
    from analytics.advice import path

    advice = path.advise(analysis_of(file, settings))
    if as_json:
        print_json(_record(advice))
    else:
        print_blocks(*_summary(advice, file))


def _record(advice: Advice) -> dict[str, Any]:
    from analytics.export.command import options

    fit = advice.end.fit
    return {
        "steps": [
            {"kind": step.kind, "text": step.text, "options": options("advise", settings)}
            for step, settings in zip(advice.steps, advice.settings, strict=True)
        ],
        "transform": advice.end.prepared.transform.name,
        "model": str(fit.model),
        "constant": fit.constant,
        "residuals_pass": advice.passes,
        **advice.verdict.record(),
        "remaining": [one.text for one in advice.remaining],
    }


def _summary(advice: Advice, file: str) -> list[str]:
    from analytics.export.command import options

    return [
        *advice_blocks(advice),
        f"To fit it: {shlex.join(['lagscope', 'fit', file, *options('fit', advice.end.settings)])}",
    ]
