"""A fit with its checks and effects, laid out for every surface."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import Diagnostics
from analytics.arima.equation import equation, regressor_names, summed_regressors
from analytics.arima.notation import parse_model
from analytics.arima.presentation import (
    coefficient_table,
    coefficient_tests,
    describe,
    method_name,
)
from analytics.core.blocks import (
    Block,
    Equation,
    Facts,
    Field,
    Findings,
    Maths,
    Sentence,
    Surface,
    Table,
    Term,
    recorded,
)
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import decimal, listed
from analytics.preparation.periods import bears_out
from analytics.regressors.terms import Input
from analytics.settings.preparation import MAX_PERIOD
from analytics.verdict import Verdict, verdict_of

if TYPE_CHECKING:
    from analytics.forecasting.span_costs import SpanCost

_NO_MODEL = Finding(
    "No model is named yet, so no AR or MA term is fitted. Raise an order, or type one."
)
_OTHERS = "The other checks"
_SETS = {"calendar": "the calendar", "fourier": "Fourier terms", "holidays": "holidays"}


@dataclass(frozen=True, eq=False)
class FitResult:
    """An analysis's fit, in four sections. Each is computed only when a surface asks for it.

    Effects and the costs of spans are imported when needed, so that `lagscope fit` starts quickly.
    """

    analysis: Analysis

    @classmethod
    def of_a_command(cls, analysis: Analysis) -> Self:
        """Fit the model at once, and refuse options under which it cannot be checked.

        Where no option is at fault, the estimates are worth having without their checks.
        """
        result = cls(spared_the_period_search(analysis))
        _ = result.analysis.fit
        error = result.unchecked
        if error and error.setting and analysis.settings.value(error.setting) is not None:
            raise error
        return result

    @cached_property
    def unchecked(self) -> InputError | None:
        """Why the residuals cannot be checked, if they cannot."""
        try:
            _ = self.analysis.diagnostics
        except InputError as error:
            return error
        return None

    @property
    def failed(self) -> bool:
        """Whether the residuals were checked, and some check fails."""
        return not self.unchecked and bool(self.verdict.failed)

    @property
    def verdict(self) -> Verdict:
        if self.unchecked:
            return Verdict.unchecked(self._warnings[-1].text)
        return verdict_of(self.analysis)

    @property
    def title(self) -> str:
        return describe(self.analysis.fit.model, self.analysis.fit.constant)

    @cached_property
    def costs(self) -> list[SpanCost]:
        """What each span that is left out came to, against the model's forecast of it."""
        if not self.analysis.prepared.series.left_out:
            return []
        from analytics.forecasting.span_costs import span_costs

        return list(span_costs(self.analysis))

    def blocks(self, surface: Surface) -> Iterator[Block]:
        """Every section. The page and the report place them one by one, among their plots."""
        fit, series = self.analysis.fit, self.analysis.prepared.name
        yield Sentence(f"{self.title} for {series}, by {method_name(fit)} on {fit.n:,} points")
        for section in (self.estimates, self.checks, self.left_out, self.effects):
            yield from section(surface)

    def estimates(self, surface: Surface) -> Iterator[Block]:
        """The equation, the coefficients and the figures of the fit."""
        fit = self.analysis.fit
        yield Equation(equation(fit), list(self._legend()))
        if surface == "page" and self.analysis.settings.model.model is None:
            yield Findings([_NO_MODEL])
        sets = self._sets_of_terms() if surface == "page" else []
        folded = [name for one in sets for name in one.names if name in fit.coefficients]
        head, rows, caption = coefficient_table(
            fit, [x for x in fit.coefficients if x not in folded]
        )
        head = [*head[:2], *map(Term, head[2:])]
        yield Table.of_text("Coefficients", head, rows)
        if folded:
            title = f"{len(folded)} more, for {listed(sorted({_SETS[x.kind] for x in sets}))}"
            yield Table.of_text(
                "More coefficients", head, coefficient_table(fit, folded).rows, folded=title
            )
        if caption:
            yield Sentence(caption, quiet=True)
        fitting = [
            Field(Term("Residual variance"), fit.sigma2, "sigma2"),
            Field(Term("Log-likelihood"), fit.loglik, "loglik", decimal(fit.loglik)),
        ]
        criteria = {"AIC": fit.aic, "AICc": fit.aicc, "BIC": fit.bic}
        yield Facts(
            [
                fitting,
                [Field(Term(name), x, name.lower(), decimal(x)) for name, x in criteria.items()],
            ]
        )

    def checks(self, surface: Surface) -> Iterator[Block]:
        """The verdict, and the tests of the residuals."""
        if self.unchecked:
            yield Findings(self._warnings)
        elif surface == "page" and self.verdict.failed:  # Whatever passes is then folded away.
            passed = [check.finding for check in self.verdict.checks if check.passes]
            yield Findings([x for x in self.verdict.findings if x not in passed], passed, _OTHERS)
        elif surface == "report":  # Its first page has the grade and the failed checks.
            yield Findings(
                self.verdict.findings[1 + len(self.verdict.failed) :], self.verdict.passed
            )
        else:
            yield Findings(self.verdict.findings, self.verdict.passed, _OTHERS)
        if surface == "terminal":
            return
        rows = [
            [
                Field("Test", Term(test.name), "name"),
                Field("Statistic", test.statistic, "statistic", decimal(test.statistic)),
                Field("", test.df, "df"),
                Field(Term("p-value"), test.p, "p", test.p_text),
                Field(
                    "At 5%" if surface == "page" else "",
                    "Fails" if test.rejects else "Passes",
                    hint=f"Tests whether {test.null}",
                ),
            ]
            for test in (self._diagnostics.tests if self._diagnostics else ())
        ]
        yield Table("Tests", rows, "tests", stacks=False, folded="The tests")

    def left_out(self, surface: Surface) -> Iterator[Block]:
        """A sentence on each span that is left out."""
        yield Findings([Finding(cost.text) for cost in self.costs])

    def effects(self, surface: Surface) -> Iterator[Block]:
        """What the inputs did. A table is added once there are too many for sentences."""
        if not self.analysis.inputs:
            return
        from analytics.effects import caveats, effects_table, headlines
        from analytics.effects.counterfactual import counterfactual, drawable
        from analytics.effects.wording import ASSOCIATION, MOST_HEADLINES

        analysis = self.analysis
        head, rows = effects_table(analysis)
        shown = rows if surface == "report" or len(rows) > MOST_HEADLINES else []
        head, every = [*head[:2], *map(Term, head[2:])], f"All {len(rows)} effects"
        table = Table.of_text("Effects", head, shown, tall=True, folded=every)
        cautions = list(caveats(analysis)) if rows else []
        closing = [*cautions, Finding(ASSOCIATION)] if rows else []
        if surface == "terminal":  # It has no plots, whose captions would give these totals.
            drawn = drawable(analysis)[:MOST_HEADLINES] if rows else []
            totals = [Finding(counterfactual(analysis, one).text) for one in drawn]
            yield from (table, Findings([*headlines(analysis), *totals, *closing]))
        elif surface == "page":
            yield Findings([*headlines(analysis), *cautions])
            yield table
            if rows:
                yield Sentence(ASSOCIATION, quiet=True)
        else:
            yield from (Findings([*headlines(analysis), *closing]), table)

    def record(self) -> dict[str, Any]:
        """The result as values for JSON: those that only a program wants, and the blocks' own."""
        analysis, diagnostics = self.analysis, self._diagnostics
        fit, tests = analysis.fit, coefficient_tests(analysis.fit)
        known = np.flatnonzero(np.isfinite(fit.residuals))
        span = slice(known[0], known[-1] + 1) if len(known) else slice(0)
        is_boxcox = analysis.settings.preparation.transform == "boxcox"
        return {
            "model": str(fit.model),
            "equation": equation(fit, whole=True),
            "method": fit.method,
            "n": fit.n,
            "boxcox_lambda": analysis.prepared.transform.power if is_boxcox else None,
            "coefficients": fit.coefficients,
            "std_errors": fit.std_errors,
            "p_values": {x: tests[x].p if x in tests else None for x in fit.coefficients},
            **self._effect_records(),
            "intercept": fit.intercept,
            **recorded(self.blocks("json")),
            "converged": fit.converged,
            "warnings": [warning.text for warning in self._warnings],
            "residuals": fit.residuals[span],
            "fitted": analysis.prepared.restore(fit.fitted)[span],
            "residual_correlations": {
                kind: getattr(diagnostics.correlograms, kind) if diagnostics else []
                for kind in ("acf", "pacf", "iacf")
            },
            "ljung_box": diagnostics.ljung_box if diagnostics else [],
            "verdict": [finding.text for finding in diagnostics.verdict] if diagnostics else [],
            **self.verdict.record(),
            "left_out": [cost.record() for cost in self.costs],
        }

    @property
    def _diagnostics(self) -> Diagnostics | None:
        return None if self.unchecked else self.analysis.diagnostics

    @property
    def _warnings(self) -> list[Finding]:
        """The fit's warnings and, last, any reason why it was not checked."""
        warnings = list(self.analysis.fit.warnings)
        if self.unchecked:
            warnings.append(Finding(f"The residuals cannot be checked. {self.unchecked}"))
        return warnings

    def _sets_of_terms(self) -> list[Input]:
        """The inputs whose coefficients are many, and mean little one by one."""
        return [x for x in self.analysis.inputs if x.kind in _SETS and len(x.regressors) > 2]

    def _legend(self) -> Iterator[str]:
        fit = self.analysis.fit
        yield from (Maths("y"), f" is {self.analysis.prepared.name}, ")
        for index, name in enumerate(regressor_names(fit), 1):
            yield from (Maths(f"x_{{{index}}}"), f" is {name}, ")
        if summed := summed_regressors(fit):
            yield f"the sum is over {len(summed)} regressors in the table, "
        yield from (Maths("e"), " is ", Term("white noise"), " and ", Maths("B"), " is the ")
        yield from (Term("backshift"), f". Fitted by {method_name(fit)} to {fit.n:,} points.")

    def _effect_records(self) -> dict[str, Any]:
        if not self.analysis.inputs:
            return {"effects": [], "effect_cautions": []}
        from analytics.effects import caveats, effects_of
        from analytics.effects.wording import record

        effects = [record(self.analysis, effect) for effect in effects_of(self.analysis)]
        cautions = [one.text for one in caveats(self.analysis)] if effects else []
        return {"effects": effects, "effect_cautions": cautions}


def spared_the_period_search(analysis: Analysis) -> Analysis:
    """Give a series without dates its model's period, if the data bear that out.

    Otherwise every period would be tried, which can take longer than the fit.
    """
    series, options = analysis.reading.series, analysis.settings.preparation
    # An estimate of lambda depends on the period, and every coefficient on lambda.
    if options.period or series.frequency != "none" or options.transform == "boxcox":
        return analysis
    with suppress(InputError):  # A seasonal part may leave its period to the data.
        for period in parse_model(analysis.settings.model.model or "").periods[:1]:
            if period <= MAX_PERIOD and bears_out(series.values, period):
                return analysis.changed({"period": period})
    return analysis
