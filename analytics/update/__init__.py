"""An analysis carried over to a later file, and what is new there."""
