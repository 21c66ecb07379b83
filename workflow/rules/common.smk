from waccflow.jobs.invocation import Triggers
from waccflow.jobs.outputs import layout, stages
from waccflow.jobs.run import Run

RUN = Run(config, Invocation(workflow), checkpoints)
GRAPH = RUN.graph


wildcard_constraints:
    dataset=r"[^/.][^/]*",
    scenario=r"[^/.][^/]*",


# These only print a summary, so a workflow that includes this one may replace them.
onsuccess:
    RUN.finish(failed=False)


onerror:
    RUN.finish(failed=True)
