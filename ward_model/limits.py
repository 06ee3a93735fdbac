"""The largest input that is accepted. Anything past these is refused before any solving."""

MAX_NURSES = 1_000
MAX_GRADES = 20
MAX_WEEKS = 53
MAX_ENTRIES = 100_000  # rows of leave, requests or demand in one ward
MAX_DEMAND = 1_000  # nurses in one shift
MAX_TEXT = 200  # characters in a name, an id, a grade or a group
MAX_WARD_SHIFTS = 32
MAX_CODE_LETTERS = 12
MAX_OWN_CODES = 500
MAX_GROUPS = 100
MAX_ROWS_A_SHIFT = 40  # of demand, not counting those for single dates again
MAX_RULE_ROWS = 2_000  # of each kind: limits, sequences, pairs and cycles
MAX_SEQUENCE_DAYS = 28
MAX_PATTERN_DAYS = 10  # so that a nurse's automaton has room for any one pattern
MAX_WINDOW_DAYS = 7 * MAX_WEEKS  # of a limit, and of a cycle's line
MAX_DAYS_NAMED = 1_000  # in one row's `on`
MAX_SHARES = 50
MAX_READINGS = 10  # of her own sheets, that a ward keeps
MAX_COUPLES = 2_000  # that pairs join, in all
MAX_PARTNERS = 100  # couples that one nurse is in
MAX_POST_KINDS = 8  # of staff that one shift's posts ask for. Each can double its cover rows

MAX_PROBLEM_NURSES = 5_000  # leaves room for a full ward's bank nurses
MAX_SLOTS = 32
MAX_PATTERNS = 5_000_000  # over all nurses
MAX_COST = 1_000_000  # of a pattern, or of a missing nurse
MAX_SEED = 2**63 - 1

MAX_FILE_BYTES = 50 * 2**20

MAX_PERIOD_DAYS = 7 * MAX_WEEKS
MAX_SHIFTS = 64  # of a period problem
MAX_CELLS = 10_000_000  # nurses x dates x codes
MAX_TERMS = 3_000  # sequences, totals and mixes of one nurse
MAX_COVER_ROWS = 100_000
MAX_ROWS_A_CELL = 2_500  # cover rows that count one nurse on one shift on one date
MAX_TOTAL = 1_000_000_000  # of the amounts in one total, and of one nurse's costs
