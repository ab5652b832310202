"""All that surrounds the course. The forecasting itself is in `esteach`.

Each job has a folder, and each folder's `__init__.py` says what it does and in what order.

reading/   From a file, or pasted text, to a series.
excel/     From a forecast to a workbook of live formulas.
own_data/  Lesson 14's workbench, which joins those two.
checker/   The self-checks of the lessons and the exercises.
marking/   Assignments and marks, for the instructor.
exams/     Exam papers and their keys.
jupyter/   Help inside JupyterLab, and two server extensions.
commands/  The `esteach` command.

Nothing here is public by these names. `esteach/kit.py` lists what is, and docs/api.md describes it.

Imports point one way: the forecasting, then its charts, its sliders, and this kit. So without the
kit, every method, chart and slider still runs. tests/course/test_layers.py holds that. A file's
tests carry its name, and tests/released/ holds what earlier releases promised.
"""
