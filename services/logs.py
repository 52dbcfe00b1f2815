"""Logs on standard error that hold no data values, links or tokens."""

import logging
import traceback
from typing import Any


class Discreet(logging.Formatter):
    """A formatter that gives an exception's kind and place. Its message may quote the data."""

    def formatException(self, info: Any) -> str:
        kind, _, trace = info
        return "".join(["Traceback:\n", *traceback.format_tb(trace), getattr(kind, "__name__", "")])


def configure_logging(level: int) -> None:
    """Log Lagscope's own lines from `level` up, and the libraries' warnings."""
    handler = logging.StreamHandler()
    handler.setFormatter(Discreet("%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("lagscope").setLevel(level)
    # Flask adds a handler of its own when it finds none, and that one would print messages.
    for logger in list(logging.root.manager.loggerDict.values()):
        if isinstance(logger, logging.Logger):
            logger.handlers = [h for h in logger.handlers if isinstance(h, logging.NullHandler)]
    # Requests queue whenever a page asks for several panels at once, which is no cause for alarm.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
