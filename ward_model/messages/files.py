"""Why a file cannot be read or written, whatever it was meant to hold."""

from ward_model.messages.message import Sentence


class Files(Sentence):
    MISSING = "There is no such file. Check its name and folder."
    CANNOT_READ = "Cannot read it: {reason}. Check the path."
    EMPTY = "The file is empty. Check that it was saved."
    TOO_LARGE = "It is over the limit of {megabytes} MB. Make it smaller."
    NOT_TEXT = "This is not text in an encoding that can be read{where}. Save it as UTF-8."
    SEE_LINE = " (see line {line})"
    OLD_ENCODING = (
        "This is not UTF-8, so it was read as {script} text ({code_page}){examples}. If that is "
        "wrong, save it as UTF-8."
    )
    WHICH_GIVES = ", which gives {words:join(, )}"

    CANNOT_WRITE = (
        "Cannot write it: {reason}. Check that the folder exists and that no other program has the "
        "file open."
    )
    SAME_OUTPUT = "Two outputs have this path. Give each its own."
    OVERWRITES_INPUT = "Writing this would overwrite the input {source}. Choose another name."
    INSIDE_INPUT = "It would be read as part of the input {source}. Put it outside that folder."
    NOT_A_FILE = "This is a folder or a device, not a file. Choose another name."
    LOCKED = (
        "It is open in {program}. Close it there and try again, or choose another name. If it is "
        "not open, delete the hidden file {lock} beside it."
    )
    READ_ONLY = "It is read-only. Make it writable, or choose another name."
    GROUP_LOST = "{path} could not keep its group, as you are not in it. Check who can open it."


class Workbooks(Sentence):
    DAMAGED = "This workbook is damaged. Open it in Excel or LibreOffice and save it as a new file."
    OLD_UNREADABLE = (
        "This .xls file is damaged, or has a password. Open it, and save it as a plain .xlsx file."
    )
    ENCRYPTED = "This workbook has a password. Save a copy without one."
    ONLY_BY_NAME = "This is not a workbook, despite its name. Save it as .xlsx or .ods."
    OTHER_ARCHIVE = "This is not an .xlsx or .ods workbook. Save it as one of those."
    TOO_LARGE = (
        "This workbook is over the limit of {megabytes} MB{when}. Remove its pictures and the "
        "sheets, rows and columns that are not needed."
    )
    WHEN_UNPACKED = " when unpacked"
    TOO_MANY_SHEETS = "It has more than the limit of {most} sheets. Remove some."
    TOO_MANY_CELLS = (
        "This takes the file past the limit of {most:,} cells, counting the blank ones above and "
        "to the left. Delete the rows and columns that are not needed."
    )
    MERGES_OVERLAP = "Merged cells overlap here. Unmerge them."
    UNCLOSED_QUOTE = (
        'A cell that starts here never ends. Add its closing quote mark ("), or remove the opening '
        "one."
    )
    CONTROL_CHARACTER = "An .ods file cannot hold the control character in {value!r}. Remove it."


class Json(Sentence):
    INVALID = "This is not valid JSON ({reason}). {cure}"
    ENDS_TOO_SOON = "The file ends too soon: close every bracket, or save it again."
    REMOVE_COMMA = "Remove the comma before the closing bracket."
    REMOVE_COMMENT = "Remove the comment."
    USE_PLAIN_QUOTES = 'Use plain double quotes (").'
    CHECK_PUNCTUATION = "Check the commas, quotes and brackets here."
    TOO_DEEP = "Lists and objects are nested more than {most} deep. Check the brackets."
    HALF_AN_ESCAPE = "This text has half of a \\u escape pair. Type the character itself."
    HUGE_NUMBER = "This number is too large. Use at most {most} digits."
    NOT_A_NUMBER = "{word} is not a number. Give a real one."
    REPEATED_KEY = "This key is given {times} times. Keep one."
