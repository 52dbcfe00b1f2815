"""From a series as read to a stationary one: range, period, transform, trend and differences."""
