rule appraise_project:
    """A project's costs by each of its methods."""
    input:
        scenario=RUN.stamp,
    output:
        **RUN.tables(layout.PROJECT_TABLES),
    log:
        RUN.state + "/appraise_project.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        perform("write_tables", wildcards, output, log)
