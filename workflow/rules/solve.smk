rule export_dataset:
    """The scenario for ZEN-garden 3.4, with its cost of capital folded into CAPEX."""
    input:
        scenario=FILES.plan_stamp,
        annuity=rules.compute_annuity.output.annuity,
    output:
        note=FILES.of_scenario("export/EXPORT.md"),
    log:
        FILES.state("export_dataset.log"),
    priority: 3
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: export"
    run:
        perform("export_dataset", wildcards, output, log)


rule solve_dataset:
    """Solve the export. The solver's own files are no output, so that an unchanged export keeps its solve."""
    input:
        export=rules.export_dataset.output.note,
    output:
        record=FILES.state("solved.json"),
    log:
        FILES.state("solve_dataset.log"),
    resources:
        mem_mb=16000,
        runtime=1440,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: solve"
    run:
        perform("solve_dataset", wildcards, output, log)


rule read_plan:
    """Write the solved plan as tables, if its cost reconciles with the solver's."""
    input:
        solve=rules.solve_dataset.output.record,
    output:
        *FILES.tables(layout.SOLVED_PLAN).values(),
        reconciliation=FILES.of_scenario("solve.json"),
    log:
        FILES.state("read_plan.log"),
    priority: 3
    resources:
        mem_mb=4000,
        runtime=30,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: solved plan"
    run:
        perform("read_plan", wildcards, output, log)
