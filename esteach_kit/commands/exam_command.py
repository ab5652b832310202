"""esteach exam: papers to be worked with a calculator, and a worked key for each version."""

import argparse
import secrets
from pathlib import Path

from esteach_kit.exams.calculator import shown
from esteach_kit.exams.choosing import a_few_of_each_lesson, named, of_lessons
from esteach_kit.exams.exam_folder import make_papers, write_exam
from esteach_kit.exams.exam_pages import Front
from esteach_kit.exams.fair_draws import practice_version
from esteach_kit.exams.practice_paper import is_on_practice_paper
from esteach_kit.exams.question_files import SHIPPED, Question, read_questions

_MOST_VERSIONS = 100
_SECRET_SEED_BITS = 100
_GUESSABLE_BELOW = 10**12  # a student's computer could try every smaller seed


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="a new folder for the papers and keys")
    add("--list", action="store_true", help="list the questions to choose from, and write nothing")
    add("--pick", nargs="+", default=[], metavar="NAME", help="questions to ask, as in 1b 2a 6b")
    add("--lessons", type=int, nargs="+", metavar="N", help="the lessons to examine, as in 1 2 6")
    add("--per-lesson", type=int, metavar="N", help="questions from each lesson (default: all)")
    add("--questions", type=Path, metavar="FOLDER", help="question files to use in place of ours")
    add("--versions", type=int, default=1, metavar="N", help="how many versions (default: 1)")
    add("--seed", type=int, metavar="N", help="fixes the numbers (default: a new, secret seed)")
    add("--title", default="Forecasting exam", metavar="TEXT", help="the heading of each paper")
    add("--minutes", type=int, metavar="N", help="the time allowed, to print on the front")
    add("--instructions", action="append", default=[], metavar="TEXT", help="a line for the front")


def run(args: argparse.Namespace) -> int:
    """Choose the questions, draw the versions, and write them."""
    available = read_questions(args.questions or SHIPPED)
    if args.list:
        _print_questions(of_lessons(available, args.lessons) if args.lessons else available)
        return 0
    _check(args)
    seed = secrets.randbits(_SECRET_SEED_BITS) if args.seed is None else args.seed
    questions = _chosen(args, available, seed)
    papers = make_papers(questions, _front(args), seed, args.versions)
    write_exam(args.folder, papers, seed)

    _print_questions(questions)
    print(f"The exam is in {args.folder}. Open each page in a browser, and print it.")
    points = shown(papers[0].points)
    print(f"Versions: {len(papers)}. Questions: {len(questions)}. Points: {points}.")
    print("Hand out only the papers. Keep the keys, seed.txt and the questions to yourself.")
    if abs(seed) < _GUESSABLE_BELOW:
        print(f"A student could guess the seed {seed}. For a real exam, leave --seed out.")
    return 0


def _check(args: argparse.Namespace) -> None:
    if args.folder is None:
        raise ValueError("Name a new folder first, as in: esteach exam midterm --lessons 1 2 6.")
    if not 1 <= args.versions <= _MOST_VERSIONS:
        raise ValueError(f"--versions must be from 1 to {_MOST_VERSIONS}.")
    for option, number in (("--per-lesson", args.per_lesson), ("--minutes", args.minutes)):
        if number is not None and number < 1:
            raise ValueError(f"{option} must be 1 or more.")
    if not (args.lessons or args.pick or args.questions):
        raise ValueError("Say which lessons to examine, as in --lessons 1 2 6, or use --pick.")
    if args.per_lesson and args.pick and not args.lessons:
        raise ValueError("--per-lesson draws from --lessons. Give those too, or leave it out.")


def _chosen(args: argparse.Namespace, available: list[Question], seed: int) -> list[Question]:
    """Return the lessons' questions and the picked ones, in the course's order."""
    chosen = available
    if args.lessons or args.pick:
        chosen = of_lessons(available, args.lessons or [])
    if args.per_lesson:
        chosen = a_few_of_each_lesson(chosen, args.per_lesson, seed)
    wanted = chosen + [named(available, name) for name in args.pick]
    return [question for question in available if question in wanted]


def _front(args: argparse.Namespace) -> Front:
    """Make each text one line, so that the command in seed.txt is one line too."""
    lines = [line.strip() for text in args.instructions for line in text.splitlines()]
    return Front(" ".join(args.title.split()), args.minutes, tuple(filter(None, lines)))


def _print_questions(questions: list[Question]) -> None:
    width = max(len(question.path.stem) for question in questions)
    for question in questions:
        example = practice_version(question)
        seen = " (also on the practice paper)" if is_on_practice_paper(question) else ""
        print(f"{question.path.stem:{width}} {shown(example.points):>3} pt  {example.title}{seen}")
