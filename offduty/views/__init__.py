"""The tables that the terminal, the workbook, the HTML and the page all show."""
