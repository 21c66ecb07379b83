cores: all
# One bad dataset or scenario does not hold up the others.
keep-going: true
# Jobs are short. As threads they share one import of pandas and one reading of each file.
force-use-threads: true
scheduler: greedy
# The stamps' names carry the state of inputs, settings and code.
rerun-triggers: mtime
# waccflow holds its own lock, which a killed run releases, so the same command finishes the work.
nolock: true
rerun-incomplete: true
# The reasons would list every file. To see them, add `--quiet host`.
quiet: [reason, host]
