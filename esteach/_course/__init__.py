"""Checks, the classroom kit and the command line. Sits on everything else."""
