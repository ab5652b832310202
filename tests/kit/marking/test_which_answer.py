"""Marks as a fair teacher would give them. The made-up notebooks have real saved outputs."""

import pytest
from classroom import SET, answered, code, in_memory, insert, labelled, markdown, marks_in
from student_kernel import printed, student_kernel

from esteach_kit.marking.assignment import FIRST_RULES
from esteach_kit.marking.exercise_source import student_copy

REORDER = "18_reorder_points"
RIGHT = "9 * y.loc[20] * 0.3 * 0.7**4"  # set 01's question 4
WRONG = "9 * y.loc[20] * 0.3 * 0.7**5"


@pytest.fixture(scope="module")
def run():
    with student_kernel() as run:
        yield run


def solved(assignment):
    solutions = [question.solution for question in assignment.key.questions]
    return answered(student_copy(assignment.source, "s1", assignment.key.series), solutions)


def with_answer_4(assignment, answer, *added):
    """Solve set 01, but for question 4, and add cells under that question's check."""
    notebook = solved(assignment)
    labelled(notebook, "answer_4").source = answer
    insert(notebook, "question_4", *(code(text) for text in added))
    return notebook


def test_a_slip_that_is_carried_on_by_a_route_of_the_students_own(tmp_path):
    assignment, result_of = in_memory(REORDER, tmp_path)
    notebook = solved(assignment)
    second = labelled(notebook, "answer_2")
    second.source += """
right_spread = booking_spread
def booking_spread(*arguments):
    return 1.3 * right_spread(*arguments)"""
    third = labelled(notebook, "answer_3")
    third.source = "safety_stock = bell.inv_cdf(0.9) * booking_spread(spread, 0.3, 0, 4)"
    result = result_of(notebook)
    assert marks_in(result)[:3] == "202"
    assert "carries on a slip from question 2." in result.outcomes["question_3"].said

    _, result_under_first_rules = in_memory(REORDER, tmp_path, FIRST_RULES)
    assert marks_in(result_under_first_rules(notebook))[:3] == "200"

    third.source = third.source.replace("0, 4)", "0, 5)")  # a second slip is not excused
    assert marks_in(result_of(notebook))[:3] == "200"


def test_feedback_names_only_the_question_whose_slip_was_carried_on(tmp_path):
    assignment, result_of = in_memory("02_trend_smoothing", tmp_path)
    notebook = solved(assignment)
    labelled(notebook, "answer_1").source = "first_forecast = 7"
    third, sixth = labelled(notebook, "answer_3"), labelled(notebook, "answer_6")
    third.source = third.source.replace("0.5, 0.1", "0.5, 0.2")
    sixth.source = sixth.source.replace("es.trend(y, 0.5, 0.1, 0.8)", "fit")
    labelled(notebook, "answer_4").source = "fair_mad = 7"
    result = result_of(notebook)
    assert marks_in(result) == "030022"
    assert result.outcomes["question_6"].said.endswith("a slip from question 3.")


def test_a_slip_that_is_carried_on_costs_its_own_question_alone(run, tmp_path):
    assignment, result_of = in_memory(REORDER, tmp_path)
    notebook = solved(assignment)
    first = labelled(notebook, "answer_1")
    first.source = first.source.replace("/ 22", "/ 24")
    run(notebook)
    assert "carries on a slip from question 1" in printed(labelled(notebook, "question_6"))
    result = result_of(notebook)
    assert (marks_in(result), result.notes) == ("032222", [])
    assert "from question 1" in result.outcomes["question_3"].said

    # The same work keeps the marks of the first rules, and is told why.
    _, result_under_first_rules = in_memory(REORDER, tmp_path, FIRST_RULES)
    result = result_under_first_rules(notebook)
    assert marks_in(result) == "030020"
    assert "only the right number earns" in result.outcomes["question_3"].said

    # A second slip is not excused by the first, and another name does not hide a carried step.
    fourth = labelled(notebook, "answer_4")
    fourth.source = fourth.source.replace("target - position", "target")
    sixth = labelled(notebook, "answer_6")
    sixth.source = sixth.source.replace("worth =", "pay =") + "\nprint(pay)\nprint(12)"
    assert marks_in(result_of(run(notebook))) == "032022"


@pytest.mark.parametrize(
    ("answer", "added"),
    [
        (f"mine = {RIGHT}\nprint(mine)\nprint('done')", []),
        (f"print({RIGHT})\nprint(y.loc[20])", []),
        (f"print(f'It is {{{RIGHT}:,.2f}} too high')\nprint('done')", []),
        ("damage = ...", [f"mine = {RIGHT}"]),
        ("damage = ...", [RIGHT]),
        (f"mine = {RIGHT}\ndamage = ...", []),
        (f"damage = ... {RIGHT}", []),
        (f"damage = {RIGHT} ...", []),
    ],
)
def test_the_right_number_under_another_name_gets_its_marks(answer, added, run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    result = result_of(run(with_answer_4(assignment, answer, *added)))
    assert marks_in(result) == "232222"
    shown = float(result.outcomes["question_4"].value.replace(",", ""))
    assert shown == pytest.approx(9 * result.true_numbers.series[19] * 0.3 * 0.7**4, rel=1e-5)


@pytest.mark.parametrize(
    ("answer", "added"),
    [
        (f"damage = {WRONG}", [f"second_try = {RIGHT}"]),
        (f"mine = {RIGHT}\ndamage = mien", []),
        ("for age in range(9):\n    print(9 * y.loc[20] * 0.3 * 0.7**age)\ndamage = ...", []),
    ],
    ids=["after a wrong answer", "a misspelled name", "one of many"],
)
def test_a_right_number_that_may_not_be_the_answer_is_shown(answer, added, run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    result = result_of(run(with_answer_4(assignment, answer, *added)))
    assert marks_in(result) == "232-22"
    assert result.true_numbers.answers[3] in result.notes[0]


def test_a_right_figure_on_the_way_to_a_wrong_answer_earns_nothing(run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = with_answer_4(assignment, f"part = {RIGHT}\ndamage = part * 0.7")
    assert marks_in(result_of(run(notebook))) == "232022"


@pytest.mark.parametrize(
    "added",
    [
        [f"damage = {RIGHT}", f"damage = {WRONG}"],
        [f"damage = {RIGHT}\nwork.check(4, damage)", f"# Final answer\ndamage = {WRONG}"],
        [f"damage = {RIGHT}\nwork.check(4, damage)", f"damage = {WRONG}\nwork.check(4, damage)"],
    ],
    ids=["never checked", "called final", "checked"],
)
def test_the_last_answer_counts_in_a_new_assignment_only(added, run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = run(with_answer_4(assignment, "damage = 1", *added))
    result = result_of(notebook)
    assert marks_in(result) == "232022"
    assert "Its last answer" in result.notes[0]
    assert "the last one counts" in result.outcomes["question_4"].said
    _, result_under_first_rules = in_memory(SET, tmp_path, FIRST_RULES)
    assert marks_in(result_under_first_rules(notebook)) == "232222"


def test_a_final_answer_counts_at_the_foot_of_the_notebook(run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = solved(assignment)
    notebook.cells += [markdown("My final answers:"), code(f"damage = {WRONG}")]
    assert marks_in(result_of(run(notebook))) == "232022"


def test_a_name_that_is_used_again_elsewhere_costs_nothing_and_is_reported(run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = solved(assignment)
    insert(notebook, "written", code(f"damage = {WRONG}  # to see how fast it fades"))
    result = result_of(run(notebook))
    assert marks_in(result) == "232222" and "keeps its marks" in result.notes[0]


def test_a_change_after_a_passed_check_is_shown_and_not_guessed_at(run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = with_answer_4(assignment, f"damage = {RIGHT}", f"damage = {WRONG}")
    result = result_of(run(notebook))
    assert marks_in(result) == "232-22" and ", and then " in result.outcomes["question_4"].value

    # If the right cell was run after the other, it is the last answer.
    run(notebook, labelled(notebook, "answer_4"), labelled(notebook, "question_4"))
    assert marks_in(result_of(notebook)) == "232222"


def test_trying_the_check_on_another_number_is_no_change_of_mind(run, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = with_answer_4(assignment, f"damage = {RIGHT}", "work.check(4, 0)")
    assert marks_in(result_of(run(notebook))) == "232222"


def test_a_later_question_is_not_lost_for_using_a_value_that_was_left_blank(run, tmp_path):
    assignment, result_of = in_memory(REORDER, tmp_path)
    notebook = solved(assignment)
    insert(notebook, "question_3", code("safety_stock = 1.5 * safety_stock  # what if?"))
    assert marks_in(result_of(run(notebook))) == "23-222"


@pytest.mark.parametrize(("weight", "mark"), [(0.3, "-"), (0.9, "0")])
def test_a_table_at_a_cells_end_is_blank_only_if_the_answer_is_in_it(weight, mark, tmp_path):
    assignment, result_of = in_memory(SET, tmp_path)
    notebook = solved(assignment)
    labelled(notebook, "answer_3").source = f"es.simple(y, {weight}, warmup=12).accuracy()"
    assert marks_in(result_of(notebook)) == f"23{mark}222"


@pytest.mark.parametrize(("rules", "expected"), [(2, "032222"), (1, "030000")])
def test_a_slip_that_is_typed_again_is_excused_only_in_a_new_assignment(rules, expected, tmp_path):
    assignment, result_of = in_memory("18_reorder_points", tmp_path, rules)
    codes = [question.solution.replace("0.3", "0.2") for question in assignment.key.questions]
    assert marks_in(result_of(answered(student_copy(assignment.source), codes))) == expected
