"""The JSON body of a request, read field by field into the project's own types."""

from base64 import b64decode
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import TypeVar

from offduty.web import documents
from offduty.web.cells import NurseDay
from offduty.web.guards import MAX_UPLOAD_BYTES
from offduty.web.voice import PLAIN, RouteVoice
from ward_model.checker import refuse_misfit
from ward_model.errors import Fault, InputError
from ward_model.messages.files import Files
from ward_model.messages.message import Message
from ward_model.messages.page import Server
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

Value = TypeVar("Value")

_CURES = {
    str: Server.SEND_TEXT,
    int: Server.SEND_NUMBER,
    bool: Server.SEND_TRUTH,
    list: Server.SEND_LIST,
    dict: Server.SEND_OBJECT,
}


class Body:
    """A field that is missing, or is of the wrong kind, raises `InputError` with its name."""

    def __init__(self, fields: object, place: str = "", voice: RouteVoice = PLAIN) -> None:
        if not isinstance(fields, dict):
            raise InputError([Fault(place or "The request", Server.SEND_OBJECT())])
        self._fields = fields
        self._place = place
        self.voice = voice  # for the answer

    def has(self, name: str) -> bool:
        return self._fields.get(name) is not None

    def get(self, name: str, kind: type[Value]) -> Value:
        value = self._fields.get(name)
        if type(value) is not kind:
            raise self._fault(name, _CURES[kind]())
        return value

    def optional(self, name: str, kind: type[Value]) -> Value | None:
        return self.get(name, kind) if self.has(name) else None

    def date(self, name: str) -> date:
        with suppress(ValueError):
            return date.fromisoformat(self.get(name, str))
        raise self._fault(name, Server.SEND_DATE())

    def parts(self, name: str) -> list["Body"]:
        items = self.optional(name, list) or []
        return [Body(item, f"{name}[{index}]") for index, item in enumerate(items)]

    def cells(self, name: str) -> list[NurseDay]:
        return [(cell.get("nurse", str), cell.date("date")) for cell in self.parts(name)]

    def upload(self) -> tuple[bytes, str]:
        """A file's bytes and its name. Base64 in JSON keeps it out of any temporary file."""
        file = Body(self._fields.get("file"), "file")
        name, encoded = file.get("name", str), file.get("content", str)
        try:
            content = b64decode(encoded, validate=True)
        except ValueError:
            raise file._fault("content", Server.SEND_BASE64()) from None
        if len(content) > MAX_UPLOAD_BYTES:
            raise InputError(Files.TOO_LARGE(megabytes=MAX_UPLOAD_BYTES // 2**20), name)
        return content, name

    @cached_property
    def ward(self) -> Ward:
        ward = Body(self._fields.get("ward"), "ward")
        return documents.unpack_ward(ward.get("text", str), ward.get("places", dict))

    @cached_property
    def roster(self) -> Roster:
        roster = documents.unpack_roster(self.get("roster", dict), self.ward)
        refuse_misfit(self.ward, roster)
        return roster

    @cached_property
    def after(self) -> Roster:
        return documents.unpack_roster(self.get("after", dict), self.ward, allow_leavers=True)

    @cached_property
    def replaces(self) -> list[Roster]:
        """The rosters whose calendars the staff may already have."""
        rosters = self.optional("replaces", list) or []
        return [documents.unpack_roster(old, self.ward, allow_leavers=True) for old in rosters]

    def _fault(self, name: str, message: Message) -> InputError:
        return InputError([Fault(f"{self._place}.{name}".removeprefix("."), message)])
