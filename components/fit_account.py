"""A fit with its checks and effects, as the command line and Python give it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import Diagnostics
from analytics.arima.equation import equation
from analytics.arima.presentation import (
    coefficient_table,
    coefficient_tests,
    describe,
    method_name,
)
from analytics.core.errors import InputError
from analytics.core.formatting import decimal, number
from analytics.verdict import Verdict, verdict_of
from components.plain_text import bullets, table

if TYPE_CHECKING:
    from analytics.forecasting.span_costs import SpanCost


@dataclass(frozen=True, eq=False)
class FitAccount:
    """Without `diagnostics`, the last of the `warnings` says why there are none."""

    analysis: Analysis
    diagnostics: Diagnostics | None
    warnings: list[str]

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        """Fit the analysis's model, and check it if that can be done."""
        fitted = analysis.at_its_models_period()
        warnings = [warning.text for warning in fitted.fit.warnings]
        try:
            return cls(fitted, fitted.diagnostics, warnings)
        except InputError as error:
            # Where no option is at fault, the estimates are still worth having.
            if error.setting and analysis.settings.value(error.setting) is not None:
                raise
            return cls(fitted, None, [*warnings, f"The residuals cannot be checked. {error}"])

    @property
    def failed(self) -> bool:
        """Whether the residuals were checked, and some check fails."""
        return self.diagnostics is not None and bool(self.verdict.failed)

    @property
    def verdict(self) -> Verdict:
        if self.diagnostics is None:
            return Verdict.unchecked(self.warnings[-1])
        return verdict_of(self.analysis)

    def record(self) -> dict[str, Any]:
        """As values for JSON."""
        analysis, diagnostics, warnings = self.analysis, self.diagnostics, self.warnings
        fit = analysis.fit
        effects, cautions = _effect_records(analysis) if analysis.inputs else ([], [])
        tests = coefficient_tests(fit)
        known = np.flatnonzero(np.isfinite(fit.residuals))
        span = slice(known[0], known[-1] + 1) if len(known) else slice(0)
        return {
            "model": str(fit.model),
            "equation": equation(fit, whole=True),
            "method": fit.method,
            "n": fit.n,
            "boxcox_lambda": analysis.prepared.transform.power
            if analysis.settings.preparation.transform == "boxcox"
            else None,
            "coefficients": fit.coefficients,
            "std_errors": fit.std_errors,
            "p_values": {
                name: tests[name].p if name in tests else None for name in fit.coefficients
            },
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
            **self.verdict.record(),
            "left_out": [cost.record() for cost in _costs(analysis)],
        }

    def summary(self) -> list[str | None]:
        """As blocks of text."""
        analysis, diagnostics, warnings = self.analysis, self.diagnostics, self.warnings
        fit = analysis.fit
        head, rows, caption = coefficient_table(fit)
        return [
            f"{describe(fit.model, fit.constant)} for {analysis.prepared.name}, "
            f"by {method_name(fit)} on {fit.n:,} points",
            equation(fit),
            table(head, rows) if rows else None,
            caption,
            f"Residual variance {number(fit.sigma2)}, log-likelihood {decimal(fit.loglik)}\n"
            f"AIC {decimal(fit.aic)}, AICc {decimal(fit.aicc)}, BIC {decimal(fit.bic)}",
            bullets([*self.verdict.findings, *self.verdict.passed] if diagnostics else warnings),
            bullets(cost.text for cost in _costs(analysis)),
            *(_effects(analysis) if analysis.inputs else ()),
        ]


def _costs(analysis: Analysis) -> list[SpanCost]:
    if not analysis.prepared.series.left_out:
        return []
    from analytics.forecasting.span_costs import span_costs

    return list(span_costs(analysis))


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
