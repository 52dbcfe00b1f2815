"""The models that the analyst has fitted or pinned, and how they compare."""

from analytics.comparison.entries import entry_for, entry_of, pin_action, recorded, settings_for

__all__ = ["entry_for", "entry_of", "pin_action", "recorded", "settings_for"]
