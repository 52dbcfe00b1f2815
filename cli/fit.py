"""`lagscope fit`."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from analytics.core.errors import InputError
from analytics.core.formatting import decimal, number
from analytics.settings import Settings
from analytics.settings.correlograms import CorrelogramOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import MAX_PERIOD
from cli.files import analysis_of
from cli.options import file_options, json_option
from cli.output import bullets, print_blocks, print_json, table

if TYPE_CHECKING:
    from analytics.analysis import Analysis
    from analytics.arima.diagnostics import Diagnostics


@click.command()
@file_options(ModelOptions, InputOptions, CorrelogramOptions)
@json_option
def fit(file: str, settings: Settings, as_json: bool) -> None:
    """Fit a model and check its residuals."""
    if settings.model.model is None:
        raise InputError(
            "Name a model, as in --model '(0,1,1)(0,1,1)[12]'. `lagscope advise` leads to one."
        )
    analysis = _at_the_models_period(analysis_of(file, settings))
    warnings = [warning.text for warning in analysis.fit.warnings]
    try:
        diagnostics = analysis.diagnostics
    except InputError as error:
        # Where no option is at fault, the estimates are still worth having.
        if error.setting and settings.value(error.setting) is not None:
            raise
        diagnostics = None
        warnings.append(f"The residuals cannot be checked. {error}")
    if as_json:
        print_json(_record(analysis, diagnostics, warnings))
    else:
        print_blocks(*_summary(analysis, diagnostics, warnings))


def _at_the_models_period(analysis: Analysis) -> Analysis:
    """Spare a series without dates the trial of every period, if it bears out the model's."""
    from analytics.arima.notation import parse_model
    from analytics.preparation.periods import bears_out

    series, options = analysis.reading.series, analysis.settings.preparation
    # An estimate of lambda depends on the period, and every coefficient on lambda.
    if options.period or series.frequency != "none" or options.transform == "boxcox":
        return analysis
    with suppress(InputError):  # A seasonal part may leave its period to the data.
        for period in parse_model(analysis.settings.model.model or "").periods[:1]:
            if period <= MAX_PERIOD and bears_out(series.values, period):
                return analysis.changed({"period": period})
    return analysis


def _record(
    analysis: Analysis, diagnostics: Diagnostics | None, warnings: list[str]
) -> dict[str, Any]:
    import numpy as np

    from analytics.arima.equation import equation
    from analytics.arima.presentation import coefficient_tests

    fit = analysis.fit
    effects, cautions = _effect_records(analysis) if analysis.inputs else ([], [])
    tests = coefficient_tests(fit)
    known = np.flatnonzero(np.isfinite(fit.residuals))
    span = slice(known[0], known[-1] + 1) if len(known) else slice(0)
    return {
        "model": str(fit.model),
        "equation": equation(fit),
        "method": fit.method,
        "n": fit.n,
        "boxcox_lambda": analysis.prepared.transform.power
        if analysis.settings.preparation.transform == "boxcox"
        else None,
        "coefficients": fit.coefficients,
        "std_errors": fit.std_errors,
        "p_values": {name: tests[name].p if name in tests else None for name in fit.coefficients},
        "effects": effects,
        "effect_cautions": cautions,
        "intercept": fit.intercept,
        "sigma2": fit.sigma2,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "aicc": fit.aicc,
        "bic": fit.bic,
        "converged": fit.converged,
        "warnings": warnings,
        "residuals": fit.residuals[span],
        "fitted": analysis.prepared.restore(fit.fitted)[span],
        "residual_correlations": {
            kind: getattr(diagnostics.correlograms, kind) if diagnostics else []
            for kind in ("acf", "pacf", "iacf")
        },
        "ljung_box": diagnostics.ljung_box if diagnostics else [],
        "tests": [
            {"name": test.name, "statistic": test.statistic, "df": test.df, "p": test.p}
            for test in (diagnostics.tests if diagnostics else ())
        ],
        "verdict": [finding.text for finding in diagnostics.verdict] if diagnostics else [],
    }


def _effect_records(analysis: Analysis) -> tuple[list[dict[str, Any]], list[str]]:
    from analytics.effects import caveats, effects_of
    from analytics.effects.wording import record

    effects = [record(analysis, effect) for effect in effects_of(analysis)]
    return effects, [one.text for one in caveats(analysis)] if effects else []


def _effects(analysis: Analysis) -> list[str]:
    from analytics.effects import caveats, effects_table, headlines
    from analytics.effects.counterfactual import counterfactual, drawable
    from analytics.effects.wording import ASSOCIATION, MOST_HEADLINES

    head, rows = effects_table(analysis)
    if not rows:
        return []
    totals = [counterfactual(analysis, one).text for one in drawable(analysis)[:MOST_HEADLINES]]
    return [
        table(head, rows) * (len(rows) > MOST_HEADLINES),
        bullets([*headlines(analysis), *totals, *caveats(analysis), ASSOCIATION]),
    ]


def _summary(
    analysis: Analysis, diagnostics: Diagnostics | None, warnings: list[str]
) -> list[str | None]:
    from analytics.arima.equation import equation
    from analytics.arima.presentation import coefficient_table, describe, method_name

    fit = analysis.fit
    failed = diagnostics is not None and diagnostics.verdict[0].tone == "bad"
    head, rows, caption = coefficient_table(fit)
    return [
        f"{describe(fit.model, fit.constant)} for {analysis.prepared.name}, "
        f"by {method_name(fit)} on {fit.n:,} points",
        equation(fit),
        table(head, rows) if rows else None,
        caption,
        f"Residual variance {number(fit.sigma2)}, log-likelihood {decimal(fit.loglik)}\n"
        f"AIC {decimal(fit.aic)}, AICc {decimal(fit.aicc)}, BIC {decimal(fit.bic)}",
        bullets([*warnings, *(diagnostics.verdict if diagnostics else ())]),
        *(_effects(analysis) if analysis.inputs else ()),
        "With the same options, `lagscope advise` says what to do next." * failed,
    ]
