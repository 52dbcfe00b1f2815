import mimetypes
import re
from contextlib import closing

from app import create_app


def test_scripts_and_styles_are_typed_whatever_the_system_says(monkeypatch):
    server = create_app().server
    mimetypes.init()
    for suffix in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    with closing(server.extensions["workspace"]):
        client = server.test_client()
        files = re.findall(r'(?:src|href)="(/[^"]+\.(js|css|svg)\b[^"]*)"', client.get("/").text)
        served = {
            (path.split("/")[1], suffix, client.get(path, buffered=True).mimetype)
            for path, suffix in files
        }
    assert served == {
        ("_dash-component-suites", "js", "text/javascript"),
        ("assets", "js", "text/javascript"),
        ("assets", "css", "text/css"),
        ("assets", "svg", "image/svg+xml"),
    }
