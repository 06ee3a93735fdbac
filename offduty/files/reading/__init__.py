"""Reading a roster from a spreadsheet, however it is laid out. See docs/own-sheets.md."""
