"""What each term means, on rows worked out by eye, and the faults that a problem refuses."""

import pickle

import numpy as np
import pytest

from offduty import Cover, InputError, Mix, PeriodProblem, Sequence, Terms, Total

WEEK, WORK = range(7), ["E", "N"]
FREE = np.zeros((7, 3), int)


def week(*terms, costs=FREE, shifts=WORK):
    def of(kind):
        return [term for term in terms if isinstance(term, kind)]

    nurse = Terms("A", costs, of(Sequence), of(Total), of(Mix))
    return PeriodProblem(7, shifts, [nurse], of(Cover))


@pytest.mark.parametrize(
    ("term", "cost"),
    [
        (Sequence(["N", "E"]), 0),
        (Sequence(["E", "N"]), None),
        (Sequence([WORK, WORK], cost=3), 9),
        (Sequence([WORK, WORK], cost=3, starts=[1, 2, 6]), 3),
        (Sequence(["N", "N", "N"]), 0),  # it would end past the period
        (Total({"E": 7, "N": 10}, WEEK, 44, 44), 0),
        (Total({"E": 7, "N": 10}, WEEK, 45), None),
        (Total({"E": 7, "N": 10}, WEEK, 50, under=2), 12),
        (Total({"-": 1}, range(2, 5), most=1, under=9), None),
        (Total({"N": 1}, WEEK, most=1, over=4), 8),
        (Total({"E": 1, "N": 1}, [0, 1, 3, 5, 6], most=0, over=1, per_stretch=True), 2),
        (Mix(["E", "N"], WEEK, [(2, 3), (5, 0)]), 0),
        (Mix(["E", "N"], WEEK, [(3, 2), (5, 0)]), None),
        (Cover(0, WORK, 1, 1), 0),
        (Cover(3, WORK, 1), None),
        (Cover(0, "E", 3, under=5), 10),
        (Cover(0, "E", most=0, over=6), 6),
        (Cover(0, "E", 1, under=2, nurses=[]), 2),
    ],
)
def test_each_term_on_one_row(term, cost):
    assert week(term).cost_of(["EEN--NN"]) == cost


def test_cells_and_rows_of_the_wrong_shape():
    problem = week(costs=[[1, 2, -1]] * 7)
    assert problem.cost_of(["EE-----"]) == 9
    for rows in (["N------"], ["X------"], ["E"], [], ["-------"] * 2):
        assert problem.cost_of(rows) is None
    assert pickle.loads(pickle.dumps(week(Sequence(["E"], 2)))).cost_of(["EE-----"]) == 4


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: week(Sequence(["E", "n"])), 'nurse A: There is no code "n". Did you mean "N"'),
        (lambda: week(Sequence([])), "1 to 371 steps"),
        (lambda: week(Sequence(["E"], -1)), "a price from 0"),
        (lambda: week(Sequence(["E"], starts=[7])), "dates from 0 to 6"),
        (lambda: week(Total({"E": 1}, WEEK, 3, 2)), "a least and then a most"),
        (lambda: week(Total({"E": 7.5}, WEEK)), "amounts as whole numbers"),
        (lambda: week(Total({"E": 2}, WEEK, per_stretch=True)), "from 0 to 1"),
        (lambda: week(Total({"E": 10**6}, WEEK, most=0, over=10**6)), "could add up"),
        (lambda: week(Mix(["E", "N"], WEEK, [(1,)])), "for every kind"),
        (lambda: week(Mix(["E"] * 11, WEEK, [[0] * 11])), "too many kinds"),
        (lambda: week(Cover(-1, "E")), r"cover\[0\]: Number dates"),
        (lambda: week(Cover(0, "E", nurses=[1])), "from 0 to 0"),
        (lambda: week(*[Cover(0, "E")] * 2_501), "in 2,500 cover rows"),
        (lambda: week(Cover(0, "E", also=[("N", [0])])), "one of this row's sets"),
        (lambda: week(Total({}, WEEK, sequences=[Sequence(["X"])])), '"X"'),
        (lambda: week(Total({}, WEEK, per_stretch=True, sequences=[Sequence("E")])), "not both"),
        (lambda: week(*[Sequence(["E"])] * 3_001), "3,000 at most"),
        (lambda: week(costs=FREE[:6]), "7 dates of 3 codes"),
        (lambda: week(costs=FREE - 2), "or bar it with -1"),
        (lambda: week(costs=FREE + 0.5), "whole numbers"),
        (lambda: week(costs=[[0, 0, 0], [0]]), "whole numbers"),
        (lambda: week(shifts=["E", "-"]), "a code of its own"),
        (lambda: PeriodProblem(372, ["E"], [], []), "1 to 371 days"),
        (lambda: PeriodProblem(7, [], [], []), "Give 1 to 64"),
    ],
)
def test_a_problem_that_makes_no_sense_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
