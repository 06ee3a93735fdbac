"""Reading a roster from a spreadsheet, however it is laid out. docs/own-sheets.md has the design."""
