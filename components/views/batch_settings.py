"""What is set for every series of a batch, and the controls that set it."""

from analytics.core.findings import Action, Changes
from analytics.reading import Survey
from analytics.reading.notes import shortened
from analytics.settings import FIELDS, Params, Settings, stages
from analytics.settings.for_all import set_for_all, set_for_one, setting_for_all
from analytics.settings.inputs import HOLIDAY_FORM
from components.kit import SettingsPanel, button, dropdown, note, quietly, row, text_box
from components.kit.layout import Children
from services.tasks import TASKS
from services.workspace import Workspace

NEEDS = (*TASKS["batch"].needs, "for_all", "apart")
OPEN_THE_BATCH: Changes = {"tab": "batch", "apart": True}
_IN_BOXES = ("horizon", "level", "model")
_GO_WITH = {
    "model": ("constant", "fix"),
    "transform": ("boxcox_lambda",),
    "holidays": HOLIDAY_FORM,
    "regressor": stages.WITH_THE_REGRESSORS,
}


def _controls(settings: Settings, workspace: Workspace) -> Children:
    names = {name: name for name in workspace.survey(settings).columns[:200]}
    return row(
        dropdown("by", {"": "Automatic", **names}, at="batch"),
        text_box("for_all", "automatic", at="batch", key="horizon", label="Horizon"),
        text_box("for_all", "95", at="batch", key="level", label="Level, %"),
        text_box("for_all", "automatic", at="batch", key="model", label="Model for all"),
    )


def _in_words(name: str, value: str | list[str]) -> str:
    text = value if isinstance(value, str) else ", ".join(value)
    text = {"true": "yes", "false": "no"}.get(text, text)
    return f"{FIELDS[name].title}: {shortened(text, 40)}"


def _in_force(settings: Settings, workspace: Workspace) -> Children:
    """List the batch's settings, each removable, and offer to apply the open series' to all."""
    survey = workspace.survey(settings)
    own, of_one = set_for_all(settings), _transferable(settings, survey)
    unsaid = {*(() if _is_long(settings, survey) else ("column",)), *_IN_BOXES}
    unsaid.update(HOLIDAY_FORM if "holidays" in own else ())
    undo = [
        button(
            Action(f"{words} ✕", setting_for_all(_without(own, name, *_GO_WITH.get(name, ())))),
            label=f"Remove {words}",
        )
        for name, value in own.items()
        if name not in unsaid and (words := _in_words(name, value))
    ]
    differing = {name: value for name, value in of_one.items() if own.get(name) != value}
    if "holidays" in differing:
        differing = _without(differing, *HOLIDAY_FORM)
    more = [_in_words(name, value) for name, value in differing.items()]
    outdated = [other for name in of_one for other in _GO_WITH.get(name, ())]
    take = Action("Apply to all", setting_for_all(_without(own, *outdated) | of_one))
    return [
        None if settings.batch.apart else quietly(setting_for_all(own)),
        row(note("For all:"), undo) if undo else None,
        row(note(f"Set for the open series only: {'; '.join(more)}."), button(take))
        if more
        else None,
    ]


def _without(params: Params, *names: str) -> Params:
    return {name: value for name, value in params.items() if name not in names}


def _is_long(settings: Settings, survey: Survey) -> bool:
    """Whether the series are groups of rows, which share one column of values."""
    return bool(settings.batch.by or survey.keys)


def _transferable(settings: Settings, survey: Survey) -> Params:
    """The open series' settings, but for those that single it out."""
    own = set_for_one(settings)
    if not _is_long(settings, survey):
        own.pop("column", None)
    chosen = {entry.partition("=")[0] for entry in settings.reading.where}
    if chosen >= ({settings.batch.by} if settings.batch.by else {key.name for key in survey.keys}):
        own.pop("where", None)
    return own


CONTROLS = SettingsPanel("grouping", stages.READING, _controls)
IN_FORCE = SettingsPanel("for-all", NEEDS, _in_force)
