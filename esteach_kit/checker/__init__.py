"""The self-checks of the lessons and the exercises. They need only what a student installs.

An exercise's answer goes through these, in order:

exercises.py          `es.exercises`: the public names.
class_list.py         Finds an assigned student's series from their ID.
pools.py              Cuts that series to the length that the set needs.
work.py               `work.check`, with hints, solutions and progress.
judging.py            Gives the verdict, with the help of the files below. The marker calls it too.
key.py                Loads the set's key from keys/, and works its solutions on the series.
steps.py              Runs a solution a step at a time.
figures.py            Lets each number in it remember how it was worked out.
accepting.py          Is the answer right?
comparing.py          How far apart are two answers?
precision.py          What can keeping only four digits do to an answer?
carrying.py           Is it right but for a slip in an earlier question?
slips.py              Does a known slip give it?
plain_faults.py       Is it the wrong kind of thing, or right but for its sign or scale?
student_functions.py  If it is a function, what does its code or its error show?

A lesson's "Your turn" is simpler:

lesson.py             `es.lesson`: the public names.
lesson_verdicts.py    Its rule.

feedback.toml holds the checker's words, and the slips that are tried on every solution.
"""
