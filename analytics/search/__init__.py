"""Looking for a model: a ranked short list, and a grid of BIC over the regular orders."""

from analytics.search.grid import OrderGrid, bic_grid
from analytics.search.shortlist import Candidate, Suggestions, suggest

__all__ = ["Candidate", "OrderGrid", "Suggestions", "bic_grid", "suggest"]
