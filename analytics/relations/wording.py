"""The links in words, and the transfer functions that are proposed."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

from analytics.core.findings import Action, Changes, Finding, Tone
from analytics.core.formatting import MOST_LISTED, counted, listed
from analytics.correlation.acf import Z95
from analytics.correlation.multivariate import Multivariate
from analytics.regressors.columns import TransferOrders
from analytics.relations.links import Link
from analytics.relations.orders import first_lag
from analytics.relations.study import Study
from analytics.settings.inputs import InputOptions, column_of

# A form within this much BIC of the best is offered too. A judgement: the data hardly choose.
_RIVAL_BIC = 4.0
# The most such runners-up for one column, to keep the list short.
_MOST_RIVALS = 2
# The standard errors at which an inverse correlation is well outside the band. A judgement: one bar
# or two just past the band is to be expected.
_FAR_OUT = 2.8


@dataclass(frozen=True)
class Proposal:
    """A transfer function for a column."""

    column: str
    orders: TransferOrders

    def __str__(self) -> str:
        return f"{self.column}:{self.orders}"

    def is_in(self, options: InputOptions) -> bool:
        """Whether the column has this form, under that name or as a regressor at one lag."""
        if transfers := [text for text in options.transfer if column_of(text) == self.column]:
            return transfers == [str(self)]
        lags = [x.rpartition(":")[2] for x in options.regressor_lag if column_of(x) == self.column]
        plain = [f"{lag},0,0" for lag in lags or ["0"]]
        return self.column in options.regressor and plain == [str(self.orders)]

    def action(self, options: InputOptions) -> Action:
        """Use this transfer function, in place of any lags or other one that the column has."""
        changes: Changes = {
            "+regressor": self.column,
            "-regressor_lag": [x for x in options.regressor_lag if column_of(x) == self.column],
            "transfer": [*(x for x in options.transfer if column_of(x) != self.column), str(self)],
        }
        return Action("Use this transfer function", changes)


def proposals_for(study: Study, column: int) -> list[Proposal]:
    """Propose a column's best form, and any that BIC can hardly tell from it."""
    forms = study.forms.get(column, [])
    near = [one for one in forms if one.fit.bic < forms[0].fit.bic + _RIVAL_BIC]
    return [Proposal(study.columns.names[column], one.orders) for one in near[: 1 + _MOST_RIVALS]]


def proposals(study: Study) -> list[Proposal]:
    """Each column's best proposal, the strongest column first, and then the runners-up."""
    each = [proposals_for(study, column) for column in study.forms]
    return [own[0] for own in each] + [one for own in each for one in own[1:]]


def read_column(study: Study, link: Link, options: InputOptions) -> Iterator[Finding]:
    """Interpret a column's link with the series: what it means for the model."""
    name, series = _names(study, link.second, link.first)
    if own := proposals_for(study, link.second):
        in_use = own[0].is_in(options)
        text = _reason(study, link, own[0].orders)
        if in_use:
            text += " That is the form in use."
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
            f"Taken together, these bars show no clear link with {name}. A slow or rare change can "
            "hide from them, and its estimated effect is the sharper test."
        )
    elif link.kind == "none":
        text = f"No link between {name} and {series} stands out from chance."
        if all(1 in study.lacking[at] for at in (0, link.second)):
            text += " Both wander, and such series often seem to go together."
        yield Finding(text)
    else:
        yield Finding(_pair(study, link))


def read_links(study: Study, found: Multivariate) -> Iterator[Finding]:
    """Interpret the links: which are direct, and which not. Those with the series come first."""
    links = [*study.ranked, *(link for link in study.links if link.first)]
    yield from _nonstationarity_cautions(study)
    if all(link.kind == "none" for link in links):
        yield Finding("No link stands out from chance, once each column's own past is allowed for.")
    if direct := [_direction(study, link) for link in links if link.kind == "direct"]:
        lead = "Direct links" if len(direct) > 1 else "Direct link"
        yield Finding(f"{lead}: {'; '.join(direct)}.", "good")
    for link in links:
        if link.kind in ("indirect", "joint"):
            yield Finding(_pair(study, link))
    if unclear := [_with(study, link) for link in links if link.kind == "unclear"]:
        yield Finding(
            f"Linked, by a route that the data cannot tell: {_some(unclear)}. Where columns carry "
            "much the same information, compare fewer of them."
        )
    linked = any(link.kind != "none" for link in links)
    if linked and (apart := [_names(study, x.second)[0] for x in study.ranked if x.kind == "none"]):
        yield Finding(
            f"{listed(apart)} {'show' if len(apart) > 1 else 'shows'} no clear link with "
            f"{_names(study, 0)[0]}. A slow or rare change can hide from these tests."
        )
    yield from _disagreements(study, found)


def _disagreements(study: Study, found: Multivariate) -> Iterator[Finding]:
    """Explain where single inverse correlations disagree with the joint tests of all lags."""
    hidden, stray = [], []
    for link in study.links:
        values, errors = found.pair(link.first, link.second)[1]
        pair = _with(study, link)
        if study.is_set_once(link.second):
            continue
        if link.kind == "direct" and not (abs(values) > Z95 * errors).any():
            hidden.append(pair)
        elif link.kind in ("indirect", "none") and (abs(values) > _FAR_OUT * errors).any():
            stray.append(pair)
    if hidden:
        yield Finding(
            f"No one inverse correlation of {_some(hidden)} leaves the band. A link that is "
            "spread over several lags shows only when they are tested together, as here."
        )
    if stray:
        yield Finding(
            f"Some inverse correlations of {_some(stray)} are well outside the band. Tested "
            "together, with trend and season allowed for, they are within chance."
        )


def _nonstationarity_cautions(study: Study) -> Iterator[Finding]:
    """Warn of columns that wander or share a season, and so correlate even if unrelated."""
    period, lags = study.columns.period or 0, study.columns.differences
    for lag, setting, verb in ((1, "diff", "wander"), (period, "seasonal_diff", "have a season")):
        at = [column for column, lacking in enumerate(study.lacking) if lag in lacking]
        if len(at) > 1:
            action = Action(
                "Take a seasonal difference" if lag > 1 else "Take a difference",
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
    if study.is_set_once(link.second):
        return f"{second} acts on {first}"
    if link.leads == link.follows:
        return (
            f"{second} and {first} {'act on each other' if link.leads else 'move in the same step'}"
        )
    leader, follower = (second, first) if link.leads else (first, second)
    text = f"{leader} leads {follower}"
    return f"{text}, and they also move in the same step" if link.together else text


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
    return f"{second} and {first} are linked, but perhaps only through other columns."


def _is_one_way(study: Study, link: Link) -> bool:
    return study.is_set_once(link.second) or (link.leads and not link.follows)


def _reason(study: Study, link: Link, orders: TransferOrders) -> str:
    (name, series), cross = _names(study, link.second, 0), study.prewhitened[link.second]
    first, (delay, numerator, denominator) = first_lag(cross, link.reach), astuple(orders)
    rises = study.forms[link.second][0].strength > 0
    when = f"after {counted(delay, 'step')}" if delay else "at once"
    acts = f"acts {when}, and {'raises' if rises else 'lowers'} {series}"
    if not delay and not _is_one_way(study, link):
        way = "with" if rises else "against"
        acts = f"moves {way} {series} in the same step, so either may be moving the other"
    if study.is_set_once(link.second) and orders == TransferOrders(0, 0, 0):
        return f"{name} {acts}. It changes too seldom to be judged by the bars, so it was fitted."
    if abs(cross.at(first)) <= cross.band:
        seen = "No one bar shows it, but the lags together do"
    else:
        seen = f"The bars leave the band at lag {first}"
        if first != delay:
            seen += f", but a delay of {delay} fits better"
    shape = f"spreads over {numerator + 1} steps" if numerator else "comes in one step"
    if denominator:
        shape += " and then dies away"
    return (
        f"{name} {acts}. {seen}. Of the forms fitted, BIC prefers an effect that {shape}: "
        f"delay {delay}, numerator {numerator}, denominator {denominator}."
    )


def _with(study: Study, link: Link) -> str:
    return " with ".join(_names(study, link.second, link.first))


def _some(pairs: list[str]) -> str:
    return listed([*pairs[:MOST_LISTED], "other pairs"] if len(pairs) > MOST_LISTED else pairs)


def _names(study: Study, *columns: int) -> list[str]:
    return [f"'{study.columns.names[column]}'" for column in columns]
