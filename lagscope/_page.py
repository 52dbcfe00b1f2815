"""`show`, and the page that it opens.

The server is a process of its own. So a busy caller does not stall it, its workers never import
the caller's script, and the caller's signals, logging and threads stay as they are.
"""

import atexit
import html
import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from analytics.core import errors
from analytics.settings import Settings
from lagscope._calls import calling
from lagscope._data import Data, Given, Saved, is_path
from lagscope._errors import InputError
from lagscope._options import OF_THE_PAGE
from services.browser import open_in_a_browser

_ROOT = Path(__file__).resolve().parent.parent
# The caller's folders come last, so that a module of theirs cannot hide one that the server needs.
_START = (
    "import sys; sys.path = [sys.argv[1], *sys.path, *sys.argv[2:]]; "
    "from lagscope._server import main; main()"
)
_CLOSING_SECONDS = 30  # How long the server has to clean up before it is killed.
_LOOK_SECONDS = 0.2  # Between looks at a server that is waited for.


def show(
    data: Given,
    *,
    open_browser: bool = True,
    port: int | None = None,
    settings: Saved | None = None,
    **options: object,
) -> "Page":
    """Open the dashboard on the data, and return as soon as it answers.

    The page is served to this computer alone, until it is closed or Python ends. A script that
    opened a browser from a terminal waits at its end for Ctrl+C.

    Parameters
    ----------
    data : Series, DataFrame, array, list or path
        As for `analyse`.
    open_browser : bool, default True
        Whether to open the page in a browser.
    port : int, optional
        By default, any that is free.
    settings : str or path, optional
        A link or a project file, whose settings the options override.
    **options
        Those of `analyse`, and a link's others, such as `tab`.

    Returns
    -------
    Page

    Examples
    --------
    >>> with lagscope.show("airline.csv", transform="log", open_browser=False) as page:
    ...     "transform=log" in page.url
    True
    """
    if port is not None and (isinstance(port, bool) or port not in range(65536)):
        raise InputError(f"The port cannot be {port!r}. Give a number up to 65535.", "port")
    with calling(not is_path(data)):
        source = Data.of(data)
        first = source.first_settings(settings, options, OF_THE_PAGE)
        chosen = _opening(source, first)
    page = Page(source, chosen, int(port or 0))
    page._in_a_browser = open_browser and open_in_a_browser(page.url)
    return page


class Page:
    """A running dashboard, from `show`. As a context manager, it closes at the end of the block.

    Attributes
    ----------
    url : str
        The address that opens the analysis.

    Examples
    --------
    >>> page = lagscope.show([3, 1, 4, 1, 5, 9, 2, 6], open_browser=False)
    >>> page.close()
    >>> page
    This Lagscope page is closed.
    """

    url: str

    def __init__(self, data: Data, settings: Settings, port: int) -> None:
        self._in_a_browser = False
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, _ROOT, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Interrupting a notebook's cell signals its whole group.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        atexit.register(self._at_exit)
        try:
            self.url = self._started(data, settings, port)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Stop the server and its workers, and delete its copy of the data."""
        atexit.unregister(self._at_exit)
        process = self._process
        assert process.stdin and process.stdout
        # A forked copy of the caller would hold the pipe open, so closing it is not enough.
        with suppress(OSError, ValueError), process.stdin:
            if process.poll() is None and hasattr(self, "url"):
                process.stdin.write(b"\n")
        try:
            process.wait(_CLOSING_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        process.stdout.close()

    def wait(self) -> None:
        """Keep the page open until Ctrl+C is pressed, and then close it."""
        with self, suppress(KeyboardInterrupt):
            if self._process.poll() is None:
                print(f"Lagscope is running at {self.url}", file=sys.stderr)
                print("Press Ctrl+C to stop it.", file=sys.stderr, flush=True)
            # On Windows, Ctrl+C interrupts a sleep, but no wait for a process.
            while self._process.poll() is None:
                time.sleep(_LOOK_SECONDS)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return self._said(self.url)

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        return self._said(f'<a href="{url}" target="_blank" rel="noopener">{url}</a>')

    def _said(self, link: str) -> str:
        running = self._process.poll() is None
        return f"Lagscope is running at {link}" if running else "This Lagscope page is closed."

    def _started(self, data: Data, settings: Settings, port: int) -> str:
        stdin, stdout = self._process.stdin, self._process.stdout
        assert stdin and stdout
        request = {"name": data.name, "params": settings.to_params(), "port": port}
        with suppress(OSError):  # If the server has ended, it has said why.
            stdin.write(json.dumps(request | {"size": len(data.content)}).encode() + b"\n")
            stdin.write(data.content)
            stdin.flush()
        answer = next((json.loads(line) for line in stdout if line.startswith(b"{")), None)
        if answer is None:
            raise RuntimeError("Lagscope's server ended as it started. Standard error says why.")
        if "error" in answer:
            raise InputError(answer["error"].replace("--port", "port="), answer["option"])
        return answer["url"]

    def _at_exit(self) -> None:
        """Wait at a script's end, or the page would be gone before its browser had drawn it."""
        # Only a prompt, a notebook or an uncaught error sets these.
        finished_script = not any(hasattr(sys, name) for name in ("ps1", "last_value"))
        if self._in_a_browser and finished_script:
            if sys.stdin is not None and not sys.stdin.closed and sys.stdin.isatty():
                self.wait()
            else:
                print(
                    "Lagscope closes with the script. To keep it open, call wait() on the page.",
                    file=sys.stderr,
                )
        self.close()


def _opening(data: Data, settings: Settings) -> Settings:
    """Give the page's first settings. Bad options are refused, but open questions are asked."""
    try:
        analysis, _ = data.opened(settings)
    except errors.InputError as error:
        if error.setting is None or settings.value(error.setting):
            raise
        return data.settled(settings)
    _ = analysis.prepared
    if settings.model.model is None:
        return analysis.settings
    # A zero that the caller did not give would tell the adviser to propose no difference.
    implied = analysis.reconciled().settings.to_params()
    params = {"tab": "fit"} | {name: text for name, text in implied.items() if text != "0"}
    return Settings.from_params(params | analysis.settings.to_params())
