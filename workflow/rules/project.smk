rule appraise_project:
    """A project's costs by each of its methods."""
    input:
        scenario=FILES.stamp,
    output:
        **FILES.tables(layout.PROJECT_TABLES),
    log:
        FILES.state("appraise_project.log"),
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: appraisal"
    run:
        perform("write_tables", wildcards, output, log)
