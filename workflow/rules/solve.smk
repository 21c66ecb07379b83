rule export_dataset:
    """The scenario for ZEN-garden 3.4, with its cost of capital folded into CAPEX."""
    input:
        scenario=RUN.plan_stamp,
        annuity=rules.compute_annuity.output.annuity,
    output:
        note=RUN.scenario + "/export/EXPORT.md",
    log:
        RUN.state + "/export_dataset.log",
    priority: 3
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("export_dataset", wildcards, output, log)


rule solve_dataset:
    """Solve the export. The solver's own files are no output, so that an unchanged export keeps its solve."""
    input:
        export=rules.export_dataset.output.note,
    output:
        record=RUN.state + "/solved.json",
    log:
        RUN.state + "/solve_dataset.log",
    resources:
        mem_mb=16000,
        runtime=1440,
    run:
        perform("solve_dataset", wildcards, output, log)


rule read_plan:
    """Write the solved plan as tables, if its cost reconciles with the solver's."""
    input:
        solve=rules.solve_dataset.output.record,
    output:
        *RUN.tables(layout.SOLVED_PLAN).values(),
        reconciliation=RUN.scenario + "/solve.json",
    log:
        RUN.state + "/read_plan.log",
    priority: 3
    resources:
        mem_mb=4000,
        runtime=30,
    run:
        perform("read_plan", wildcards, output, log)
