"""Build the course as a web book that needs no server and no Python. See docs/book.md.

build.py takes these steps in order.

1. Run each lesson, and keep what would need Python later (live_parts.py): what each explorer
   draws (recording.py) over a grid of settings (grid.py), what each "Your turn" says to a number
   (verdicts.py), and each workbook.
2. Write a copy of every page for Sphinx (sources.py), with those parts in place of the saved
   pictures (outputs.py), and with links that lead to the book's own pages (links.py). Add the
   front page (front_page.py) and the Python reference (reference.py).
3. Run Sphinx, with the settings in conf.py.
4. Gather each lesson's screens: those that every lesson gets (slides.py), and those that it
   writes (screens.py), with their arithmetic (board.py). Write its class view (class_view.py),
   or print it (plain_text.py).

blocks.py splits a lesson into paragraphs, folds and code cells, and project.py finds the pages.
templates/ and static/ hold the HTML, the styles and the scripts.
"""
