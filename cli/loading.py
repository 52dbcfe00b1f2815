"""Importing the analytics, which is most of the time that a short command takes."""

import gc
import sys


def load_analytics() -> None:
    """Import the analytics, unseen by the garbage collector.

    What imports create lives until the end, and searching it for garbage, over and over and
    again on exit, is a fifth of a command's time. A program that has loaded NumPy before it calls
    Lagscope has objects of its own, and its collector is left alone.
    """
    if "numpy" in sys.modules or not gc.isenabled():
        return
    gc.disable()
    try:
        from analytics import analysis  # noqa: F401

        gc.freeze()
    finally:
        gc.enable()
