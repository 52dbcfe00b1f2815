"""The views, in the groups and the order of their tabs."""

from components.kit import View
from components.views import check, fit, identify

GROUPS: dict[str, list[View]] = {
    "Identify": [
        identify.VIEW,
    ],
    "Fit": [
        fit.VIEW,
        check.VIEW,
    ],
}
VIEWS = [view for views in GROUPS.values() for view in views]
