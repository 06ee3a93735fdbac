"""What the command line says of its own arguments, and the notes that it adds."""

from ward_model.messages.message import Sentence


class Commands(Sentence):
    STOPPED = "Stopped."
    STOPPED_EARLY = "Stopped early. This is the best so far."
    EXISTS = "This already exists. Choose another name, or remove it first."
    NO_FOLDER = "Its folder does not exist. Make the folder first."
    CANNOT_MAKE_FOLDER = "Cannot make this folder: {reason}. Choose another."
    KIND_AND_FROM = "--kind is for an example, and --from takes the roster's own. Give one."
    SHIFT_WITHOUT_FROM = "Those flags are about a sheet to draft from. Give --from ROSTER too."
    ANSWERS_WITHOUT_AFTER = "Those flags are about the roster before. Give --after ROSTER too."
    NOT_MEASURED = "A roster that breaks rules has no gap, and its requests are not tried."

    ACCEPTANCE_LAPSED = "This was accepted, but is no longer so: {breach}"
    NO_SUCH_BREACH = (
        "There is no breach {number}. The roster has {count:# broken rule(s)}. Leave out the "
        "number to list them."
    )
    NOWHERE_TO_KEEP = "Give a .xlsx, .csv or .json file to keep it in, as in: -o accepted.xlsx"
    NOTHING_TO_REPAIR = 'Say who is off sick, as in --absent "n01:4-8 Jan", or give --mend.'
    OPTIONS_ONLY_LISTS = "--options only lists the answers. To take one, give --option K."
    ABSENCE_FORM = "Write it as NURSE:DATE or NURSE:DATE..DATE."
    NAMESAKES = "Several nurses have that name. Use her id: {ids:join(, )}."
    NO_SUCH_NURSE = "The roster has no such nurse. {cure}"
    NO_CALENDAR = 'The roster has no nurse "{nurse}". {cure}'

    COSTS_FOR_PROBLEMS = "--costs is for problems. Leave it out: a ward's come from its requests."
    KIND_FOR_WARDS = "--kind is for wards. Leave it out: a problem is always of one week."
    NURSES_FORM = (
        '"{text}" will not do. Give a number from 1 to {most:,}, or a range such as 20..30.'
    )
    SEED_RANGE = "Keep every seed between 0 and {most}."
    NOT_A_PERIOD = (
        "This is a weekly problem. Give a file of Curtois and Qu's, or one of NSPLib's of over a "
        "week."
    )
    PARAMETER_FORM = '"{text}" has no value. Write it as in threads=2.'

    STORE_AND_NO_STORE = "Give --store FILE or --no-store, not both."
    PORT_IN_USE = "Port {port} is in use. If that is offduty, use the address in its window. {cure}"
    PORT_REFUSED = "Port {port} cannot be used ({reason}). {cure}"
    OTHER_PORT = "Choose another with --port, or any with --port 0."
