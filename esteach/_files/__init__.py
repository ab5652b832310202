"""Series in and workbooks out. Sits on the core."""
