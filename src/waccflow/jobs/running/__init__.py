"""The workers that do a run's jobs, and what the user sees while they run and afterwards."""
