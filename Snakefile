from snakemake.utils import min_version

min_version("9.27")

# `waccflow run`, `--configfile` and a workflow that uses this one as a module bring their own datasets.
if "datasets" not in config:

    configfile: "config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/costs.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/project.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        results=FILES.everything,
    message:
        "All results"


rule validate:
    input:
        findings=FILES.validated,
