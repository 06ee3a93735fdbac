"""What the page's server says when it refuses something, and its notes and warnings."""

from ward_model.messages.message import Sentence


class Server(Sentence):
    OTHER_HOST = "offduty answers only at {address}"
    OTHER_PAGE = "offduty answers only its own page."
    NO_KEY = (
        "Your wards open only from the whole address that offduty shows in its window. That "
        "address changes each time it starts."
    )
    NOT_JSON = "Send the request as application/json."
    TOO_LARGE = "It is over the limit of {megabytes} MB."
    SEND_OBJECT = "Send a JSON object."
    SEND_LIST = "Send a list."
    SEND_TEXT = "Send text."
    SEND_NUMBER = "Send a whole number."
    SEND_TRUTH = "Send true or false."
    SEND_DATE = "Choose a date."
    SEND_BASE64 = "Send the file in base64."
    MORE_FAULTS = "There are {count:,} more."
    UNEXPECTED = (
        "offduty met a fault of its own. Your roster is unchanged. The terminal has details."
    )

    NO_SUCH_CHANGE = "There is no such change."
    NO_SUCH_TASK = "There is no such task."
    CHOOSE_TASK = "There is no such task. Use one of: {tasks:join(, )}."
    NO_SUCH_JOB = "There is no such job. Start it again."
    JOB_LOST = "That work was lost, as offduty was restarted. Try again."
    BUSY = "{count} other tabs are solving. Wait for one, or stop it."
    WORKER_DIED = "The solver stopped without an answer. Your roster is unchanged. Try again."


class Storage(Sentence):
    STALE = "This ward was changed in another tab, so your last change was not made."
    NO_SUCH_WARD = "This ward is not here. It may have been erased."
    NO_SUCH_VERSION = "This ward has no such version."
    MOVED = "{path} has been moved or deleted. Start offduty again."
    UNUSABLE = "{path} cannot be used ({reason}). {cure}"
    DAMAGED = "{path} is damaged, or is not a store of offduty's. Put back a copy of it. {cure}"
    NEWER = "{path} was saved by a newer offduty. Upgrade to open it. {cure}"
    USE_ANOTHER = "It has not been changed. Use another with --store FILE, or none with --no-store."
    NOT_SAVED = "Nothing was saved to {path}, and it is as it was. {cure}"
    DISK_FULL = "The disk is full or has failed. Make some room, and try again."
    IN_USE = "Another program is using it. Close that, and try again."
    CHECK_ACCESS = "Check that it is a file which you may read and write ({reason})."


class Pins(Sentence):
    NO_CELL = "The roster has no cell for {nurse} on {day} that can be pinned."
    IS_A_MUST = "A pinned cell counts as a must request. {cure}"
    HAD_TO_STAY = "{failure}\n{count:# pinned or edited cell(s)} had to stay. {cure}"
    UNPIN = "Change or unpin the cells that clash, and try again."
    PROVED = "Proved best around {kept:and}. A roster without them might cost less."
    NOT_PROVED = "Made around {kept:and}, and not proved best."
    CELLS = "{count:# pinned cell(s)}"
    SICK_DAYS = "{count:# sick day(s)}"


class Edits(Sentence):
    NO_SUCH_ROSTER = "That roster is no longer here. Choose another."
    NO_SUCH_CELL = "The roster has no such cell."
    NO_SUCH_SHIFT = "The roster has no such shift."
    NO_SUCH_CODE = (
        "{text} is not one of this ward's codes: {codes:join(, )}. Add your own under Ward, Codes."
    )
    BANK_LEAVE = "A bank nurse has no leave. Give her the day off instead."
    AWAY = "{cell}: she is away, so that day cannot be swapped."
    SAME_SHIFTS = "They have the same shifts then, so there is nothing to swap."
    ONLY_SHIFTS = "Only shifts and days off can be given."
    NAME_TAKEN = "Give a name that none of your own nurses has."
    NO_BANK_SHIFTS = "First select her shifts, in a bank row."
    TWO_SHIFTS = "{name} would have two shifts on {day}."
    NOT_BROKEN = "That rule is no longer broken."
    OTHER_DATES = "That is a roster for other dates: {first:year} to {last:year}."
    SHARES_DATES = "It shares dates with the roster from {first:year} to {last:year}."

    PUBLISH_EARLIER = "Publish the roster before this one first."
    STILL_A_DRAFT = "The last roster is still a draft. Publish it or discard it first."
    IS_PUBLISHED = "A published roster cannot be discarded."
    DAY_LOCKED = "{day} has passed, and a published roster's past is locked."
    IS_OVER = "This roster is over, and a published roster's past is locked."
    UNDER_WAY = "This roster is under way, so it cannot be made afresh. Mend it instead."

    OLD_WARD = (
        "This roster goes by the ward as it was, since it has a shift, a grade or a nurse that the "
        "ward no longer has, or starts on another day."
    )
    NEXT_IS_BROKEN = "The next roster breaks a rule: {breach}"
    UNTIMED = "Give the start and the end of: {codes:join(, )}."
    SHEET_NOT_KEPT = "The ward was drafted, but the sheet itself could not be kept as a roster:"
    EXTRAS_KEPT = "These are kept, and go out with the workbook: {extras:and}."
    EXTRA_COLUMN = "{heading} on {sheet}"
    EXTRA_SHEET = "the values on {sheet}"
