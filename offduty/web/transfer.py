"""What comes in with a request, and the files that go out, which are made in memory."""

from collections.abc import Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Response, abort, request, send_file

from offduty.files.json_document import parse_json
from offduty.files.rosters import nurse_calendars, roster_bytes
from offduty.web.body import Body
from ward_model.messages.page import Server
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

ROSTER_FILES = "any(xlsx, html, ics, zip, csv, json)"  # a route's converter


def request_fields() -> object:
    if not request.is_json:  # a form on another site cannot send this type
        abort(415, Server.NOT_JSON())
    return parse_json(request.get_data(), "The request")


def request_body() -> Body:
    return Body(request_fields())


def roster_file(
    ward: Ward, roster: Roster, extension: str, replaces: Sequence[Roster] = ()
) -> bytes:
    """The roster in the format that the extension names. A zip holds each nurse's calendar."""
    if extension != "zip":
        return roster_bytes(ward, roster, f".{extension}", replaces=replaces)
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for name, content in nurse_calendars(ward, roster, replaces).items():
            archive.writestr(name, content)
    return packed.getvalue()


def attachment(content: bytes, name: str) -> Response:
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
