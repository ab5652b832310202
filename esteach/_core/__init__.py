"""The forecasting itself. Needs numpy and pandas only. Start reading at recursion.py."""
