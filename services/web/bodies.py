"""What the page's scripts ask of the private routes."""

from typing import TypeVar

from flask import request
from pydantic import BaseModel, ValidationError

from analytics.core.errors import InputError

Order = TypeVar("Order", bound=BaseModel)

UNKNOWN = "This page asks for something that the server does not know. Reload the page."


def order_from_request(shape: type[Order]) -> Order:
    """The request's JSON body, if it has this shape."""
    try:
        return shape.model_validate_json(request.get_data())
    except ValidationError:
        raise InputError(UNKNOWN) from None
