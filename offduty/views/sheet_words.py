"""The names and labels that the workbook's writer uses, and that its reader knows again."""

from offduty.views.labels import UNMET_MARK

GRID_SHEET, HISTORY_SHEET, NOTES_SHEET, CHOICES_SHEET = "Roster", "History", "Notes", "Choices"
BANK_SHEET, UNMET_SHEET, FAIRNESS_SHEET = "Bank shifts", "Unmet requests", "Fairness"

COVER_HEADING = "Cover: on duty / needed"
KEY_HEADING = f"Key: {UNMET_MARK} marks a request that was not met when the roster was made."

ASKED_FOR = "Asked for "  # opens our own comment on a cell
NOTE_MARK = "(note: "  # follows a code in a CSV file
NOT_COUNTED = "Not counted"  # in place of the grade of somebody who is not on the staff list
CHANGES_SHEET, ACCEPTED_SHEET = "Changes", "Accepted"
ACCEPTED_HEADINGS = ("Accepted breach", "Reason", "Rule", "ID", "Date", "Facts")

GROUPS_HEADING, OWED_BEFORE_HEADING = "Groups", "Owed before"
HISTORY_TITLE = "History before"
HISTORY_HEADINGS = {
    "nurse": "ID",
    "weeks": "Weeks",
    "nights": "Nights",
    "night_weeks": "Weeks of nights",
    "weekends": "Weekends worked",
    "unmet_requests": "Unmet requests",
    "last_shifts": "Last shifts",
    "holidays": "Public holidays worked",
    "shifts": "Shifts worked",
}
POSTS_SHEET, POSTS_HEADING, SHARES_HEADING = "Posts", "Posts held", "Shares before"
PLAN_SHEET, PLANNED_HEADING, QUALITY_SHEET = "As planned", "As planned", "Quality"
# What a CSV file keeps of history, for fair shares.
TALLY_HEADINGS = {
    name: f"{name.capitalize()} before"
    for name in ("weeks", "nights", "weekends", "holidays", "shifts")
}
