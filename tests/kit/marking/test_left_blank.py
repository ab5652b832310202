"""What cannot be marked is left blank, and nothing else is. The students are made up."""

import re

import nbformat
import pytest
from classroom import (
    KEY,
    SET,
    answered,
    code,
    in_memory,
    insert,
    labelled,
    markdown,
    marks_in,
    solved_but_for,
)
from outside import ROOT
from student_kernel import printed, student_kernel

from esteach_kit.checker.key import worked
from esteach_kit.checker.pools import series_for
from esteach_kit.marking.assignment import FIRST_RULES, NEWEST_RULES, SECOND_RULES
from esteach_kit.marking.exercise_source import student_copy
from esteach_kit.marking.handouts import class_copy

DAMAGE = "9 * y.loc[20] * 0.3 * 0.7**4"


ERROR = nbformat.v4.new_output("error", ename="NameError", evalue="", traceback=[])


@pytest.mark.parametrize(
    ("cell", "points"),
    [
        (code(f"damage = {DAMAGE}\nthis is my answer"), 2),
        (code(f"damage = {DAMAGE}\nprint(damage"), 2),
        (code(f"Here's my answer:\ndamage = {DAMAGE}"), 2),
        (code(f"damage = {DAMAGE}\nslip = ...\ndamage = ..."), 2),
        (code(f"print('It is', {DAMAGE})"), 2),
        (code(f"print('Too high by', {DAMAGE}, 'units')"), 2),
        (code(f"damage = ...\n{DAMAGE}"), 2),
        (code("damage = 1\nthis is my answer"), 0),
        (code(f"damage = ({DAMAGE}"), 0),
        (code(f"if True:\n    damage = {DAMAGE}\n    damage *= (2"), 0),
        (code("print(1)"), 0),
        (code("slip = 9 * y.loc[20]\ndamage = ..."), 0),
        (code("damage = gone", execution_count=3, outputs=[ERROR]), 0),
        (code("damage = gone", execution_count=3), None),
        (code("damage = ...  # I get 12.5"), None),
        (markdown("In Excel I get 12.5"), None),
        (code("9 * y.loc[20]  # and so 12.5"), None),
        (code("damage = 1  # from month 20"), 0),
        (code(f"damage = f'${{{DAMAGE}:,.2f}}'"), None),
        (code("damage = 1,134.5"), None),
        (code("damage = es.simple(y, 0.3).table"), None),
    ],
)
def test_an_untidy_answer_is_judged_if_it_can_be_and_left_blank_if_not(cell, points, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(class_copy(assignment))
    own = labelled(notebook, "answer_4")
    if cell.cell_type == "code":
        own.update(cell, metadata=own.metadata)
    else:
        own.source = "damage = ..."
        insert(notebook, "question_4", cell)
    result = result_of(notebook)
    assert result.points.pop("question_4", None) == points and sum(result.points.values()) == 11
    if points is None:
        assert "Left blank: question 4" in result.notes[0]
        assert cell.source in result.work["question_4"]


@pytest.mark.parametrize(
    ("counts", "points"),
    [
        ((1, 2, 3, None), 0),
        ((None, None, None, None), 0),
        ((1, 3, 2, None), None),
        ((2, 3, 4, None), None),
        ((1, 3, 2, 4), 0),
        ((1, 2, 4, 3), None),
    ],
    ids=["in order", "never run", "out of order", "a cell gone", "checked", "checked too soon"],
)
def test_a_wrong_answer_scores_0_only_if_the_student_had_it_too(counts, points, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(class_copy(assignment))
    answer, check = labelled(notebook, "answer_4"), labelled(notebook, "question_4")
    answer.source = "damage = 9 * y.loc[20] * w * (1 - w) ** 4"
    first, second = code("w = 0.3"), code("w = 0.5")
    insert(notebook, "question_3", first, second)
    for cell, count in zip((first, second, answer, check), counts, strict=True):
        cell.execution_count = count
    if check.execution_count:
        check.outputs = [nbformat.v4.new_output("stream", text="Question 4: Not right yet.\n")]
    result = result_of(notebook)
    assert result.points.pop("question_4", None) == points and sum(result.points.values()) == 11
    assert ("another order" in "".join(result.notes)) == (points is None)


@pytest.fixture(scope="module")
def run():
    with student_kernel() as run:
        yield run


@pytest.mark.parametrize("weight", ["0.5", "w"], ids=["on its own", "using another cell"])
def test_a_wrong_answer_that_was_checked_and_run_again_scores_0(weight, run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(student_copy(assignment.source, "s1", KEY.series))
    answer = labelled(notebook, "answer_4")
    answer.source = f"damage = 9 * y.loc[20] * {weight} * 0.7**4"
    insert(notebook, "question_3", code("w = 0.5"))
    run(notebook, answer)
    assert answer.execution_count > labelled(notebook, "question_4").execution_count
    result = result_of(notebook)
    assert (marks_in(result), result.notes) == ("232022", [])


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("# not sure how to do Q5", "0"),
        ("# ran out of time for question 5, sorry", "0"),
        ("# TODO: what does the weight of 0.1 do after 1899?", "0"),
        ("print('not sure how to do Q5')", "0"),
        ("years_too_high = 'no idea'", "0"),
        ("# I count 47 on the chart", "-"),
        ("# I count {right} on the chart", "-"),
    ],
)
def test_words_are_an_answer_only_if_they_hold_a_number_that_could_be_one(
    text, mark, run, tmp_path
):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(student_copy(assignment.source, "s1", KEY.series))
    right = worked(KEY, series_for(KEY.pool, KEY.series), 5).answer
    labelled(notebook, "answer_5").source = text.format(right=right)
    assert marks_in(result_of(run(notebook))) == f"2322{mark}2"


def test_a_picture_of_working_leaves_its_question_blank(tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(class_copy(assignment))
    labelled(notebook, "answer_4").source = "damage = ..."
    insert(notebook, "answer_4", markdown("![working](attachment:image.png)"))
    result = result_of(notebook)
    assert marks_in(result) == "232-22" and "a picture may" in result.notes[0]


def test_no_other_file_makes_a_blank():
    files = (ROOT / "esteach_kit" / "marking").glob("*.py")
    makes_one = re.compile(r'Outcome\(\s*"blank"|state="blank"')
    makers = [path.name for path in files if makes_one.search(path.read_text(encoding="utf-8"))]
    assert makers == ["left_blank.py"]


@pytest.fixture
def with_a_name_reused(run, tmp_path):
    """Question 4 is right and checked, with a `w` that a cell between the two then changes."""
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(student_copy(assignment.source, "s1", KEY.series))
    answer, check = labelled(notebook, "answer_4"), labelled(notebook, "question_4")
    answer.source = "damage = 9 * y.loc[20] * w * (1 - w) ** 4\nprint(round(damage))"
    first, second = code("w = 0.3"), code("w = 0.5")
    insert(notebook, "question_3", first, second)
    run(notebook, first, answer, check, second)
    return notebook, result_of


def test_a_saved_pass_that_the_students_order_of_running_repeats_has_its_marks(with_a_name_reused):
    notebook, result_of = with_a_name_reused
    result = result_of(notebook)
    assert marks_in(result) == "232222" and "in the student's order" in result.notes[0]


@pytest.mark.parametrize("is_run_again", [False, True])
def test_a_saved_pass_above_changed_code_earns_nothing(is_run_again, with_a_name_reused):
    notebook, result_of = with_a_name_reused
    answer = labelled(notebook, "answer_4")
    answer.source = answer.source.replace("** 4", "** 5")
    answer.execution_count += 10 * is_run_again
    result = result_of(notebook)
    assert marks_in(result) == "232-22"
    assert ("the answer was changed" in result.notes[0]) == is_run_again
    theirs, ours = result.outcomes["question_4"].value.splitlines()
    assert theirs == f"Their cell showed: {printed(answer)}"
    assert ours.startswith("Run from the top: ")


@pytest.mark.parametrize(
    ("ending", "mark"),
    [
        (' / 100\nprint(f"{damage:.2%}")', "2"),
        (" / 100\nprint(damage)", "0"),
        (' / 200\nprint(f"{damage:.2%}")', "0"),
        (' / 200\nprint(f"{2 * damage:.2%}")', "-"),
    ],
)
def test_a_fraction_that_is_printed_as_the_right_percentage_is_right(ending, mark, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = answered(class_copy(assignment))
    labelled(notebook, "answer_4").source = f"damage = {DAMAGE}{ending}"
    assert marks_in(result_of(notebook)) == f"232{mark}22"


ERRORS = "19_what_the_errors_say"


@pytest.mark.parametrize(
    ("name", "answer", "added", "seen"),
    [
        (ERRORS, 'change = "A season"', [], "A season"),
        (ERRORS, 'change = "seasonal"', [], "seasonal"),
        (ERRORS, "change = season", [], "change = season"),
        (ERRORS, "change = ...  # season", [], "# season"),
        (ERRORS, "change = ...", [markdown("season")], "season"),
        ("16_watching_a_forecast", 'action = "mend it"', [], "mend it"),
        ("spreadsheet_detective", 'case_6 = "uncompounded"', [], "uncompounded"),
    ],
)
def test_a_choice_in_other_words_is_shown(name, answer, added, seen, tmp_path):
    result = solved_but_for(name, {6: answer}, tmp_path, added)
    assert marks_in(result)[5] == "-"
    assert seen in result.notes[0] and seen in result.outcomes["question_6"].value


@pytest.mark.parametrize("answer", ['change = "nothing"', "change = ..."])
def test_a_choice_that_is_wrong_or_absent_scores_0(answer, tmp_path):
    result = solved_but_for(ERRORS, {6: answer}, tmp_path, [code("work.hint(6)")])
    assert (marks_in(result)[5], result.notes) == ("0", [])


LIMITS = "ahead = fit.forecast(1).iloc[0]\nfactor = np.exp(2.201 * spread)\n"
LOW_AND_HIGH = f"{LIMITS}low = ahead / factor\nhigh = ahead * factor\n"


@pytest.mark.parametrize(
    ("number", "answer", "added"),
    [
        (3, f"{LIMITS}print(ahead / factor)\nprint(ahead * factor)", []),
        (3, f"{LIMITS}print('From', ahead / factor, 'to', ahead * factor)", []),
        (3, f"{LOW_AND_HIGH}limits = high", []),
        (3, "limits = ...", [code(LOW_AND_HIGH)]),
        (5, "a = 14 * np.log(simple_sse / 14) + 8.4\nb = 14 * np.log(damped_sse / 14) + 24", []),
    ],
    ids=["printed", "in a sentence", "one named", "in an added cell", "two names"],
)
def test_a_list_that_is_given_in_pieces_is_shown(number, answer, added, tmp_path):
    result = solved_but_for(ERRORS, {number: answer}, tmp_path, added)
    outcome = result.outcomes[f"question_{number}"]
    assert outcome.is_blank and "only the" not in outcome.said
    for piece in result.true_numbers.answers[number - 1].split("; "):
        assert piece in outcome.value and piece in result.notes[0]


def test_a_whole_list_that_is_wrong_scores_0(tmp_path):
    result = solved_but_for(ERRORS, {3: f"{LOW_AND_HIGH}limits = [low, ahead]"}, tmp_path)
    assert (marks_in(result)[2], result.notes) == ("0", [])


@pytest.mark.parametrize(
    ("rules", "near"), [(FIRST_RULES, "2"), (SECOND_RULES, "2"), (NEWEST_RULES, "-")]
)
def test_a_near_answer_keeps_its_marks_only_in_an_earlier_assignment(rules, near, tmp_path):
    for answer, mark in [(0.15, "2"), (0.157, near), (0.1454, "0"), (0.19, "0")]:
        answers = {3: f"start_trend = {answer}"}
        result = solved_but_for(
            "07_trend_smoothing_with_seasonality", answers, tmp_path, rules=rules
        )
        assert marks_in(result) == f"23{mark}222"
        assert ("0.157, is near the right one" in "".join(result.notes)) == (mark == "-")
