"""The plan: what is built, and how it runs."""
