"""Checks that compare several values with each other. Single files are checked by their readers."""
