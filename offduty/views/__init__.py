"""The tables behind the terminal, the files and the page. `roster.RosterView` is the way in."""
