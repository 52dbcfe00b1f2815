"""The partial pattern of a seasonal PACF (Hamilton and Watts 1978)."""
