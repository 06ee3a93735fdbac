"""What the two readers that use Calamine share."""

from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineError, PasswordError

from ward_model.errors import InputError
from ward_model.messages.files import Workbooks


@contextmanager
def calamine_faults() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(Workbooks.ENCRYPTED()) from None
    except BaseException as error:
        # A panic in Rust arrives as a class that cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise InputError(Workbooks.DAMAGED()) from None
        raise
