"""Writing a roster as each kind of file. `offduty.files.rosters` is the way in."""
