rule describe_results:
    """Record what the scenario's tables hold and came from. This marks them as whole."""
    input:
        tables=RUN.results_of,
    output:
        descriptor=RUN.scenario + "/datapackage.json",
        figures=RUN.state + "/figures.json",
    log:
        RUN.state + "/describe_results.log",
    priority: 6
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("describe_results", wildcards, output, log)


rule compare_scenarios:
    """Every scenario against the baseline."""
    input:
        figures=RUN.figures,
        accepted=rules.accept_dataset.output.accepted,
    output:
        comparison=report(RUN.dataset + "/comparison.csv", category="{dataset}", labels={"file": "comparison"}),
    log:
        RUN.dataset_state + "/compare_scenarios.log",
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("compare_scenarios", wildcards, output, log)


rule render_report:
    """One page that works offline."""
    input:
        figures=RUN.figures,
        accepted=rules.accept_dataset.output.accepted,
        findings=rules.validate_dataset.output.findings,
    output:
        report=report(RUN.dataset + "/report.html", category="{dataset}", labels={"file": "report"}),
    log:
        RUN.dataset_state + "/render_report.log",
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("render_report", wildcards, output, log)
