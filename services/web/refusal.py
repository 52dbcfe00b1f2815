"""The one shape in which a request is turned down."""

from flask import Response, jsonify, request


def refusal(status: int, message: str) -> Response:
    """Refuse a request: in plain text for a browser's user, and as {"error": ...} for a script."""
    if request.accept_mimetypes.best == "text/html":
        return Response(message + "\n", status, mimetype="text/plain")
    response = jsonify(error=message)
    response.status_code = status
    return response
