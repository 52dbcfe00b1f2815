"""`lagscope relate`."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING, Any

import click

from analytics.core.errors import InputError
from analytics.core.formatting import decimal
from analytics.settings import Settings
from analytics.settings.inputs import InputOptions
from cli.files import analysis_of
from cli.identify import OPTIONS
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table

if TYPE_CHECKING:
    from analytics.correlation.multivariate import Multivariate
    from analytics.relations.study import Study


@click.command()
@file_options(*OPTIONS, whole=True)
@json_option
def relate(file: str, settings: Settings, as_json: bool) -> None:
    """Find how other columns are linked with the series."""
    settings = settings.changed({"+regressor": settings.input_tools.related})
    if not settings.inputs.columns:
        raise InputError("Name the columns to compare with the series.", "regressor")
    from analytics.relations.study import study_of

    study = study_of(analysis_of(file, settings), settings.inputs.columns)
    found = study.correlations(settings.correlograms.iacf_order, settings.correlograms.lags)
    interpretation = _interpretation(study, found)
    if as_json:
        print_json(_record(study, found, interpretation))
    else:
        print_blocks(*_summary(study, found, interpretation))


def _interpretation(study: Study, found: Multivariate) -> list[str]:
    from analytics.relations.wording import read_column, read_links

    direct = (link for link in study.ranked if link.kind == "direct" or link.second in study.forms)
    each = (item for link in direct for item in read_column(study, link, InputOptions()))
    return [item.text for item in (*read_links(study, found), *each, *study.columns.notes)]


def _record(study: Study, found: Multivariate, interpretation: list[str]) -> dict[str, Any]:
    from analytics.relations.wording import proposals

    names = study.columns.names
    return {
        "columns": names,
        "n": found.n,
        "iacf_order": found.order,
        "cross_correlations": found.cross,
        "inverse_correlations": found.inverse,
        "inverse_se": found.inverse_se,
        "prewhitened": {
            names[at]: {"lags": one.lags, "correlations": one.correlations, "band": float(one.band)}
            for at, one in study.prewhitened.items()
        },
        "links": [
            {
                "columns": [names[link.first], names[link.second]],
                "kind": link.kind,
                "through": [names[at] for at in link.through],
                "feedback": study.has_feedback(link),
                "p": link.p,
            }
            for link in study.links
        ],
        "proposals": list(map(str, proposals(study))),
        "reading": interpretation,
    }


def _summary(study: Study, found: Multivariate, interpretation: list[str]) -> list[str]:
    from analytics.correlation.acf import Z95
    from analytics.relations.wording import proposals

    def cell(value: float, error: float) -> str:
        return decimal(value, 3) + ("*" if abs(value) > Z95 * error else " ")

    names, reach = study.columns.names, len(found.inverse) - 1
    head, rows = ["Lead"], [[str(lag)] for lag in range(-reach, reach + 1)]
    for at in study.others:
        head += [f"{names[at]}: cross ", "inverse "]
        cross, inverse = found.pair(0, at)
        for row, *cells in zip(rows, map(cell, *cross), map(cell, *inverse), strict=True):
            row += cells
    options = [shlex.join(["--transfer", str(one)]) for one in proposals(study)]
    return [
        f"{names[0]} against each column so many steps earlier: {found.n:,} points",
        table(head, rows, text_columns=()),
        f"* is outside the 95% band. The inverse correlations come from order {found.order}.",
        bullets(interpretation),
        "\n".join(["Proposals, best first:", *options]) if options else "",
    ]
