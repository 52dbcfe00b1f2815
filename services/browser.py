"""Opening a link on this computer."""

import os
import sys
import threading
import webbrowser


def open_in_a_browser(link: str) -> bool:
    """Whether it was tried. Without a screen, a text browser would take over the terminal."""
    screens = map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    if sys.platform == "linux" and not any(screens):
        return False
    threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    return True
