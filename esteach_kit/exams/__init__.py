"""Exam papers to be worked with a calculator, and a worked key for each. See docs/exams.md.

Each question is a text file in questions/. An exam is made in this order:

question_files.py  Reads the files, and says what is wrong with a faulty one.
choosing.py        Picks an exam's questions among them.
calculator.py      Works out a question's formulas, and writes them with their numbers in.
fair_draws.py      Draws each version's numbers and works every step, until the draw is fair.
exam_pages.py      Lays out a paper and its key, by the pages in templates/.
exam_folder.py     Writes the papers, the keys and the seed: all of them or none.

practice_paper.py remakes the paper that students get in exercises/.
"""
