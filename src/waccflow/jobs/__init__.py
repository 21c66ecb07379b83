"""What the Snakemake rules call. `docs/reference/workflow.md` explains when a job runs.

Only a worker imports pandas, so a run with nothing to do is quick.
"""
