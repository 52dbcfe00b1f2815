"""The release's number. It stands here so that Lagscope knows it without being installed."""

VERSION = "1.2.0"
