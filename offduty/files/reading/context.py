"""What is known before a sheet is read: her answers and, if there is one, the ward."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from offduty.files.cells import Cell, fold
from offduty.files.reading.cell_codes import CellCodes
from offduty.files.reading.identities import Identities
from offduty.views.labels import UNMET_MARK
from ward_model.ward.areas import Area, areas_in
from ward_model.ward.model import Ward
from ward_model.ward.reading import Reading


@dataclass(frozen=True)
class Context:
    """With `is_history` the sheet is the roster before. `kept` is the ward's reading that fits it.

    `source` is the file's name.
    """

    source: str
    answers: Reading = field(default_factory=Reading)
    ward: Ward | None = None
    is_history: bool = False
    kept: Reading | None = None
    today: date = field(default_factory=date.today)

    @property
    def near(self) -> date:
        """The date that the roster is likeliest to have."""
        return self.ward.start - timedelta(self.is_history) if self.ward else self.today

    @property
    def is_confirmed(self) -> bool:
        """Whether she has said where the lines are, now or when the ward's reading was kept."""
        return bool(self.answers.names or self.answers.cells or self.kept)

    @cached_property
    def names(self) -> list[Area]:
        return areas_in(self.answers.names or "")

    @cached_property
    def cells(self) -> list[Area]:
        return areas_in(self.answers.cells or "")

    @cached_property
    def who(self) -> Identities | None:
        return Identities(self.ward) if self.ward else None

    @cached_property
    def _codes(self) -> CellCodes | None:
        return CellCodes(self.ward.code_table) if self.ward else None

    def is_nurse(self, cell: Cell) -> bool:
        """Whether it names one of the ward's nurses."""
        return bool(self.who and cell.value is not None and self.who.is_known(cell))

    def key_of(self, cell: Cell) -> str:
        """The same for every way in which the sheet names one person."""
        known = (
            self.who
            and not self.who.is_shared(cell)
            and self.is_nurse(cell)
            and self.who.known(cell)
        )
        return known or fold(cell.value)

    def is_code(self, text: str) -> bool:
        """Whether it is one of the ward's codes."""
        return bool(self._codes and self._codes.code(text.removesuffix(UNMET_MARK)))
