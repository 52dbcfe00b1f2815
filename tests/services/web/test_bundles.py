from flask import Flask

from services.web.bundles import Bundle


def test_files_of_one_kind_are_served_as_one_in_order_of_name(tmp_path):
    files = {"b.js": "b()", "_first.js": "// first", "a.js": "a()", "a.css": "p {}", ".#a.js": "?"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    server, bundle = Flask(__name__), Bundle.of(tmp_path, "js", "/team/")
    bundle.install(server)
    assert bundle.address.startswith("/team/assets/")
    assert server.test_client().get(bundle.address).text == "// first\na()\nb()"


def test_the_address_changes_with_the_content_and_only_then(tmp_path):
    def address_of(text):
        (tmp_path / "a.css").write_text(text)
        return Bundle.of(tmp_path, "css", "/").address

    assert address_of("p {}") == address_of("p {}") != address_of("b {}")
