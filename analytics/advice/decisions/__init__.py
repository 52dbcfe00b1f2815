"""The adviser's decisions about a prepared series, each with its evidence and its reason."""
