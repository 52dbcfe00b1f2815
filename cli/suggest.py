"""`lagscope suggest`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from analytics.core.formatting import decimal
from analytics.settings import Settings
from analytics.settings.advice import AdviceOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.preparation import Differencing
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table

if TYPE_CHECKING:
    from analytics.search import Suggestions


@click.command()
@file_options(Differencing, InputOptions, AdviceOptions, "constant")
@json_option
def suggest(file: str, settings: Settings, as_json: bool) -> None:
    """Search for models, and list the best with reasons."""
    from analytics.advice.models import suggestions_for

    analysis = analysis_of(file, settings)
    found = suggestions_for(analysis)
    if as_json:
        print_json(
            {
                "candidates": [candidate.record() for candidate in found.candidates],
                "notes": [note.text for note in found.notes],
            }
        )
    else:
        print_blocks(*_summary(found, analysis.prepared.name))


def _summary(found: Suggestions, name: str) -> list[str]:
    rows = [
        [
            str(candidate.fit.model),
            "yes" if candidate.fit.constant else "no",
            decimal(candidate.fit.aicc),
            decimal(candidate.fit.bic),
            "pass" if candidate.passes else "fail",
        ]
        for candidate in found.candidates
    ]
    return [
        f"Models for {name}, best first, out of {found.tried} tried",
        table(["Model", "Constant", "AICc", "BIC", "Residuals"], rows, text_columns=(0, 1, 4)),
        bullets(f"{candidate.fit.model}: {candidate.reason}" for candidate in found.candidates),
        bullets(found.notes),
    ]
