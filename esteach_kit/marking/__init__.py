"""Assignments and marks: what `esteach assign` and `esteach mark` do, step by step.

One rule: right work gets its marks, and what cannot be marked is left blank for the instructor,
never scored 0. Every reason for a blank is in left_blank.py. docs/marking.md is the reference.

Assigning (commands/assign_command.py)

1. exercise_source.py  Read the instructor's notebook, and make the student's copy of it.
2. roster.py           Read the class list. csv_tables.py opens it, however Excel saved it.
3. roster_changes.py   If the assignment exists, find who is in it already, and who is new.
4. suitable_series.py  Draw a real series for each new student.
5. assignment.py       Store all of that in assignment.json.
6. handouts.py         Write the notebooks that students are given.

Marking (commands/mark_command.py). marker.py takes one student through steps 3 to 9.

1. submissions.py      Unpack the download into notebooks.
2. owners.py           Decide whose each file is. senders.py reads the name that the course's
                       system, such as Canvas, gave it.
3. best_file.py        Choose which of a student's files to mark.
4. handout_cells.py    Lay it onto the handout, to see which cell is which.
5. code_to_run.py      List its code, with the handout's own code put back.
6. runner.py           Run that, a statement at a time (statements.py), and note each try at an
                       answer. attempts.py has the self-check judge each one. time_limits.py
                       gives the run a process of its own, which preload.py starts quickly, and
                       result_cache.py saves running a notebook twice. reruns.py tries what is not
                       right again, in the ways that the student may have run it.
7. which_answer.py     Choose the try that counts. It gives one of the outcomes in outcomes.py.
8. left_blank.py       Turn a 0 that is in doubt into a blank.
9. written_answer.py   Gather the student's prose, and their pasted pictures (pictures.py).
10. by_hand.py         Add the marks that the instructor typed. results.py holds the result.
11. Write it all out:
    marks_table.py     marks.csv
    report.py          report.txt
    class_summary.py   summary.txt
    gradebooks.py      The files for Canvas and Moodle.
    pages.py           Each student's feedback, and the marking page, from templates/. That page
                       shows the rubric (rubric.py) and the right answers (true_numbers.py).

number_text.py writes a value for a person to read, and finds the numbers in a sentence.
"""
