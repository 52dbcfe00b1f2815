"""Whether to take logs, judged by likelihood."""

from collections.abc import Mapping

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.preparation.prepare import Prepared, prepare_series
from analytics.search.standard import Orders, StandardModels
from analytics.settings.preparation import Preparation


def take_logs_if_likelier(
    prepared: Prepared, regressors: Mapping[str, Floats], options: Preparation
) -> tuple[Prepared, StandardModels, Orders, list[Finding]]:
    """Logs, if they make the data more likely under (0,1,1). A transform that was given is kept.

    With the series come its standard models, the seasonal orders that they want, and the reason.
    """
    standard = StandardModels.of(prepared, regressors)
    plain, season = standard.wandering_level()
    original = prepared.original
    if options.transform is not None:
        return prepared, standard, season, []
    if plain and np.nanmin(original.values) > 0:
        options = options.model_copy(update={"transform": "log"})
        logs = prepare_series(original, options, prepared.period, prepared.offset)
        on_logs = StandardModels.of(logs, regressors)
        if logged := on_logs.fit((0, 1, 1), season, False):
            used = original.values[-len(logged.residuals) :][~np.isnan(logged.residuals)]
            # The Jacobian of the log brings this likelihood to the original units.
            if logged.loglik - np.log(used).sum() > plain.loglik:
                said = Finding("Logs were taken: the swings are more nearly even in them.")
                return logs, on_logs, on_logs.wandering_level()[1], [said]
    return prepared, standard, season, [Finding("The values were left untransformed.")]
