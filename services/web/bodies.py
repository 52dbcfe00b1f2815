"""The JSON bodies of the requests that the page's scripts send to the private routes."""

from typing import TypeVar

from flask import request
from pydantic import BaseModel, ValidationError

from analytics.core.errors import InputError
from services.tasks import UNKNOWN

Body = TypeVar("Body", bound=BaseModel)


def json_body(shape: type[Body]) -> Body:
    """The request's JSON body, if it has this shape."""
    try:
        return shape.model_validate_json(request.get_data())
    except ValidationError:
        raise InputError(UNKNOWN) from None
