"""Finding what a forecast says, and taking its offers."""


def said(forecast):
    return " ".join(note.text for note in forecast.notes)


def offer(forecast, label):
    """The changes of the one action with this label."""
    (action,) = [one.action for one in forecast.notes if one.action and one.action.label == label]
    return action.changes
