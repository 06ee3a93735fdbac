"""A form as a CSV file."""

import csv
import io
from datetime import time

from offduty.files.cells import csv_text
from offduty.files.spreadsheets.form import Form


def csv_bytes(form: Form) -> bytes:
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    for row in ([column.heading for column in form.columns], *form.rows):
        writer.writerow(
            f"{value:%H:%M}" if isinstance(value, time) else csv_text(value) for value in row
        )
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents
