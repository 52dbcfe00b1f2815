"""The choice of differences, put into words."""

from analytics.core.findings import Action, Finding
from analytics.preparation.differences import STRONG_SEASON, DifferenceChoice, UnitRootTests
from analytics.preparation.unit_roots import FEWEST_POINTS

_REGULAR = ("no regular difference", "one regular difference", "two regular differences")


def advise_differences(choice: DifferenceChoice, diff: int, seasonal_diff: int) -> list[Finding]:
    """The advice, set against the differences now taken, followed by its grounds."""
    if not choice.tests and not choice.diff and not choice.seasonal_diff:
        return [Finding(f"The tests need at least {FEWEST_POINTS} points that vary.", "caution")]
    text = f"The evidence points to {_REGULAR[choice.diff]}"
    orders = f"d = {choice.diff}"
    if choice.seasonal_strength is not None or seasonal_diff:
        text += f" and {'one' if choice.seasonal_diff else 'no'} seasonal difference"
        orders += f", D = {choice.seasonal_diff}"
    if (choice.diff, choice.seasonal_diff) == (diff, seasonal_diff):
        advice = Finding(f"{text}, as now set.", "good")
    else:
        changes = {"diff": choice.diff, "seasonal_diff": choice.seasonal_diff}
        advice = Finding(f"{text}.", "caution", Action(f"Apply {orders}", changes))
    findings = [advice]
    if (strength := choice.seasonal_strength) is not None:
        side = "above" if strength > STRONG_SEASON else "below"
        findings.append(
            Finding(
                f"The season's strength is {strength:.2f} on a scale from 0 to 1, {side} the "
                f"{STRONG_SEASON} at which a seasonal difference usually pays."
            )
        )
    if choice.note:
        findings.append(Finding(choice.note))
    return findings


def read_unit_root_tests(pair: UnitRootTests) -> str:
    """What the two tests say when taken together."""
    if pair.adf.rejects and pair.kpss.rejects:
        leaning = "wandering" if pair.wanders else "stationary"
        return f"The tests conflict; the stronger evidence is for {leaning}."
    if pair.kpss.rejects:
        return "Both tests point to wandering."
    if pair.adf.rejects:
        return "Both tests point to stationary."
    return "Neither test can tell; no further difference is the safer choice."
