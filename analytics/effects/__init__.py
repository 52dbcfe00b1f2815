"""What each input did to the series, and how sure that is."""

from analytics.effects.sizes import Effect, effects_of
from analytics.effects.wording import caveats, effects_table, headlines

__all__ = ["Effect", "caveats", "effects_of", "effects_table", "headlines"]
