"""Opening a link on this computer."""

import os
import sys
import threading
import webbrowser


def open_in_a_browser(link: str) -> bool:
    """Open a link in a browser, and return whether that was tried.

    Without a screen it is not, since a text browser would take over the terminal.
    """
    screens = map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    if sys.platform == "linux" and not any(screens):
        return False
    threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    return True
