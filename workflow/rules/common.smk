from waccflow.jobs import layout
from waccflow.jobs.run import Run

RUN = Run(config, workflow.configfiles)
FILES = RUN.files


wildcard_constraints:
    dataset=r"[^/.][^/]*",
    scenario=r"[^/.][^/]*",
    digest=r"[0-9a-f]{32}",


onstart:
    RUN.start()


onsuccess:
    RUN.finish(failed=False)


onerror:
    RUN.finish(failed=True)


def perform(stage, wildcards, output, log):
    RUN.perform(stage, dict(wildcards.items()), dict(output.items()), log[0])
