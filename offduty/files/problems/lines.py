"""What the readers of the public benchmarks' text files share."""

import re

from offduty.files.faults import FaultCollector
from ward_model.messages.message import Message

_WHOLE = re.compile(r"([0-9]{1,10})(?:\.0*)?")


class LineReader(FaultCollector):
    def __init__(self, text: str, source: str) -> None:
        super().__init__(source)
        self.lines = text.rstrip().removesuffix("\x1a").splitlines()  # DOS ends files with Ctrl-Z

    def fault_at(self, line: int, message: Message | str) -> None:
        self.fault(f"line {line}", message)


def whole_up_to(text: str, most: int) -> int | None:
    """None unless the text is a whole number from 0 to `most`, such as 3 or 3.0."""
    found = _WHOLE.fullmatch(text)
    return int(found[1]) if found and int(found[1]) <= most else None
