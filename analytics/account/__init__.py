"""An analysis explained to a colleague: its decisions, and what has changed since it was sent."""
