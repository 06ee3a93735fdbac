"""The cures that faults of every kind end with."""

from ward_model.messages.message import Sentence


class Cures(Sentence):
    DID_YOU_MEAN = 'Did you mean "{nearest}"?'
    NONE_DEFINED = "None is defined."
    USE_ONE_OF = "Use one of: {choices:join(, )}."
    USE_ONE_OF_MANY = "Use one of: {choices:join(, )}, ..."
    BEST_EFFORT = "For a roster that breaks as few rules as it can, ask for the best effort: {how}."


class Repeats(Sentence):
    AT = "{what} ({times:,} times: also at {others:join(; )})"
    AT_MANY = "{what} ({times:,} times: also at {others:join(; )}; ...)"
