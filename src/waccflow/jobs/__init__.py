"""What the Snakemake rules call.

Snakemake decides by dates and by its own metadata, and both can leave a stale result. So each scenario's first
job writes a stamp that is named after a digest of everything the scenario reads. Other inputs mean another name,
a missing file, and a rerun; nothing else does. Only `stages` imports pandas, so a run with nothing to do is quick.
"""
