"""What the Snakemake rules call. `docs/reference/workflow.md` explains how a job comes to run.

Only a worker imports pandas, so a run with nothing to do is quick.
"""
