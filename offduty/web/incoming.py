"""The body of the request that is being answered."""

from flask import abort, request

from offduty.files.json_document import parse_json
from offduty.web.body import Body


def request_fields() -> object:
    if not request.is_json:  # a form on another site cannot send this type
        abort(415, "Send the request as application/json.")
    return parse_json(request.get_data(), "The request")


def request_body() -> Body:
    return Body(request_fields())
