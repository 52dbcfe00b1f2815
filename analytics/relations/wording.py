"""The links in words, and the transfer functions that are proposed."""

from collections.abc import Iterator
from dataclasses import dataclass

from analytics.core.findings import Action, Changes, Finding, Tone
from analytics.core.formatting import MOST_LISTED, listed
from analytics.correlation.acf import Z95
from analytics.correlation.multivariate import Multivariate
from analytics.regressors.columns import Orders
from analytics.relations.links import Link
from analytics.relations.orders import first_lag
from analytics.relations.study import Study
from analytics.settings.inputs import InputOptions, column_of

_RIVAL_BIC, _MOST_RIVALS = 4.0, 2
# In standard errors. One bar or two just past the band is to be expected.
_FAR_OUT = 2.8


@dataclass(frozen=True)
class Proposal:
    """A transfer function for a column."""

    column: str
    orders: Orders

    def __str__(self) -> str:
        return f"{self.column}:{self.orders}"

    def action(self, options: InputOptions) -> Action:
        """It takes the place of whatever lags or transfer function the column has."""
        changes: Changes = {
            "+regressor": self.column,
            "-regressor_lag": [x for x in options.regressor_lag if column_of(x) == self.column],
            "transfer": [*(x for x in options.transfer if column_of(x) != self.column), str(self)],
        }
        return Action("Use this transfer function", changes)


def proposals_for(study: Study, column: int) -> list[Proposal]:
    """The best form, and any that BIC can hardly tell from it."""
    forms = study.forms.get(column, [])
    near = [one for one in forms if one.fit.bic < forms[0].fit.bic + _RIVAL_BIC]
    return [Proposal(study.columns.names[column], one.orders) for one in near[: 1 + _MOST_RIVALS]]


def proposals(study: Study) -> list[Proposal]:
    """Each column's best, the strongest column first, and then the runners-up."""
    each = [proposals_for(study, column) for column in study.forms]
    return [own[0] for own in each] + [one for own in each for one in own[1:]]


def read_column(study: Study, link: Link, options: InputOptions) -> Iterator[Finding]:
    """What a column's link with the series means for the model."""
    name, series = _names(study, link.second, link.first)
    if own := proposals_for(study, link.second):
        in_use = str(own[0]) in options.transfer
        text = _reason(study, link, own[0].orders) + " That is the form in use." * in_use
        tone: Tone = "good" if _is_one_way(study, link) else "info"
        yield Finding(text, tone, None if in_use else own[0].action(options))
        if study.has_feedback(link):
            yield Finding(
                f"There is feedback: {name} also responds to earlier values of {series}. A "
                "transfer function takes the input as set from outside, so it may be biased.",
                "caution",
            )
    elif link.kind == "direct" and not study.acts(link):
        yield Finding(
            f"{name} moves after {series} does, so it cannot help to forecast it.", "caution"
        )
    elif link.kind == "none" and study.columns.names[link.second] in options.columns:
        yield Finding(
            f"No lag of {name} stands out here. A slow or rare change can hide from these bars, "
            "and its estimated effect is the sharper test."
        )
    elif link.kind == "none":
        yield Finding(
            f"No link between {name} and {series} stands out from chance."
            + " Both wander, and such series often seem to go together."
            * all(1 in study.lacking[at] for at in (0, link.second))
        )
    else:
        yield Finding(_pair(study, link))


def read_links(study: Study, found: Multivariate) -> Iterator[Finding]:
    """Which links are direct, and which are not. Those with the series come first."""
    links = [*study.ranked, *(link for link in study.links if link.first)]
    yield from _unsteady(study)
    if all(link.kind == "none" for link in links):
        yield Finding("No link stands out from chance, once each column's own past is allowed for.")
    if direct := [_direction(study, link) for link in links if link.kind == "direct"]:
        yield Finding(f"Direct link{'s' * (len(direct) > 1)}: {'; '.join(direct)}.", "good")
    for link in links:
        if link.kind in ("indirect", "joint", "unclear"):
            yield Finding(_pair(study, link))
    linked = any(link.kind != "none" for link in links)
    if linked and (apart := [_names(study, x.second)[0] for x in study.ranked if x.kind == "none"]):
        yield Finding(
            f"{listed(apart)} show{'s' * (not apart[1:])} no link with {_names(study, 0)[0]}."
        )
    yield from _against_the_bars(study, found)


def _against_the_bars(study: Study, found: Multivariate) -> Iterator[Finding]:
    """The lags are tested together, which single bars do not always bear out."""
    hidden, stray = [], []
    for link in study.links:
        values, errors = found.pair(link.first, link.second)[1]
        pair = " with ".join(_names(study, link.second, link.first))
        if link.kind == "direct" and not (abs(values) > Z95 * errors).any():
            hidden.append(pair)
        elif link.kind in ("indirect", "none") and (abs(values) > _FAR_OUT * errors).any():
            stray.append(pair)
    if hidden:
        yield Finding(
            f"No one inverse correlation of {listed(hidden)} leaves the band. A link that is "
            "spread over several lags shows only when they are tested together, as here."
        )
    if stray:
        stray[MOST_LISTED:] = ["other pairs"] * (len(stray) > MOST_LISTED)
        yield Finding(
            f"Some inverse correlations of {listed(stray)} are well outside the band. Tested "
            "together, with trend and season allowed for, they are within chance."
        )


def _unsteady(study: Study) -> Iterator[Finding]:
    """Two series that wander, or share a season, correlate whether or not they are related."""
    period, lags = study.columns.period or 0, study.columns.differences
    for lag, setting, verb in ((1, "diff", "wander"), (period, "seasonal_diff", "have a season")):
        at = [column for column, lacking in enumerate(study.lacking) if lag in lacking]
        if len(at) > 1:
            action = Action(
                f"Take a {'seasonal ' * (lag > 1)}difference",
                {setting: min(lags.count(lag) + 1, 2)},
            )
            yield Finding(
                f"{listed(_names(study, *at))} {verb}, so their correlations are large whether or "
                "not they are related. The words here allow for that, but the plots do not.",
                "caution",
                action,
            )


def _direction(study: Study, link: Link) -> str:
    first, second = _names(study, link.first, link.second)
    if link.leads == link.follows:
        return f"{second} and {first} {'act on each other' if link.leads else 'move together'}"
    leader, follower = (second, first) if link.leads else (first, second)
    return f"{leader} leads {follower}" + ", and they also move together" * link.together


def _pair(study: Study, link: Link) -> str:
    first, second = _names(study, link.first, link.second)
    through = listed(_names(study, *link.through)) if link.through else ""
    if link.kind == "indirect":
        return (
            f"The link between {second} and {first} is indirect: it runs through {through}, and "
            "no more than chance is left once that is allowed for."
        )
    if link.kind == "joint":
        return (
            f"{second} and {first} are unrelated by themselves. Any inverse correlation between "
            f"them comes from both acting on {through}."
        )
    if link.kind == "direct":
        return (
            f"{_direction(study, link)}, but no transfer function fits. The effect may be curved, "
            "or may never settle: try the column's square, or a difference."
        )
    return f"{second} and {first} are linked, but the data cannot tell by which route."


def _is_one_way(study: Study, link: Link) -> bool:
    return study.is_set_once(link.second) or (link.leads and not link.follows)


def _reason(study: Study, link: Link, orders: Orders) -> str:
    name, cross = _names(study, link.second)[0], study.prewhitened[link.second]
    first, (delay, numerator, denominator) = first_lag(cross, link.reach), vars(orders).values()
    acts = f"acts after {delay} step{'s' * (delay > 1)}" if delay else "acts at once"
    if not delay and not _is_one_way(study, link):
        acts = f"moves in step with {_names(study, 0)[0]}, so either may be moving the other"
    if abs(cross.at(first)) <= cross.band:
        seen = "No one bar shows it, but the lags together do"
    elif first == delay:
        seen = f"The bars leave the band at lag {first}"
    else:
        seen = f"The bars leave the band at lag {first}, but a delay of {delay} fits better"
    shape = f"spreads over {numerator + 1} steps" if numerator else "comes in one step"
    if denominator:
        shape = f"{shape} and then dies away" if numerator else "dies away from there"
    return (
        f"{name} {acts}. {seen}. Of the forms fitted, BIC prefers "
        f"an effect that {shape}: delay {delay}, numerator {numerator}, denominator {denominator}."
    )


def _names(study: Study, *columns: int) -> list[str]:
    return [f"'{study.columns.names[column]}'" for column in columns]
