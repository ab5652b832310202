"""Values as a person reads them."""

import pytest

from esteach_kit.marking.number_text import as_text, numbers_in


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("I get 1,234.5, or -3.", [1234.5, -3]),
        ("$12 is .5 of it, or 50%", [12, 0.5, 50]),
        ("1,2,3", [1, 2, 3]),
        ("Q5 and month_4, the 2nd time", []),
    ],
)
def test_numbers_that_stand_alone_are_found(text, numbers):
    assert numbers_in(text) == numbers


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234.56789, "1,234.57"),
        (12345678.9, "12,345,679"),
        ([1, 2.5], "1; 2.5"),
        ([[1], [2, 3]], "[[1], [2, 3]]"),
        ([-0.0, round(-0.04, 1), -0.04], "0; 0; -0.04"),
        ("additive", "additive"),
        (len, "a function"),
    ],
)
def test_an_answer_is_written_briefly(value, text):
    assert as_text(value) == text
