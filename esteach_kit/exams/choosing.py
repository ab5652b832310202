"""Choose an exam's questions: by lesson, by name, or as the seed picks."""

from esteach_kit.exams.fair_draws import dice_for
from esteach_kit.exams.question_files import Question


def of_lessons(questions: list[Question], lessons: list[int]) -> list[Question]:
    """Return every question of these lessons."""
    covered = sorted({question.lesson for question in questions})
    for lesson in lessons:
        if lesson not in covered:
            listed = " ".join(map(str, covered))
            raise ValueError(f"There are no questions for lesson {lesson}. Choose among {listed}.")
    return [question for question in questions if question.lesson in lessons]


def a_few_of_each_lesson(questions: list[Question], most: int, seed: int) -> list[Question]:
    """Return at most so many from each lesson, as the seed picks."""
    shuffled = sorted(questions, key=lambda each: dice_for(seed, each.path.name).random())
    picked = []
    for lesson in sorted({question.lesson for question in questions}):
        picked += [question for question in shuffled if question.lesson == lesson][:most]
    return picked


def named(questions: list[Question], name: str) -> Question:
    """Return the question that a name means: 01a_three_months answers to that, 01a or 1a."""
    wanted = _plain(name.removesuffix(".toml"))
    in_full = [each for each in questions if _plain(each.path.stem) == wanted]
    for_short = [each for each in questions if _plain(each.path.stem).startswith(f"{wanted}_")]
    found = in_full or for_short
    if not found:
        raise ValueError(f"There is no question {name}. To see their names, add --list.")
    if len(found) > 1:
        names = " or ".join(question.path.stem for question in found)
        raise ValueError(f"{name} could be {names}. Give its name in full.")
    return found[0]


def _plain(name: str) -> str:
    return name.lower().lstrip("0")
