rule describe_results:
    """Record what the scenario's tables hold and came from. This marks them as whole."""
    input:
        tables=FILES.results,
    output:
        descriptor=FILES.of_scenario("datapackage.json"),
        figures=FILES.state("figures.json"),
    log:
        FILES.state("describe_results.log"),
    priority: 6
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: description"
    run:
        perform("describe_results", wildcards, output, log)


rule compare_scenarios:
    """Every scenario against the baseline."""
    input:
        figures=FILES.figures,
        accepted=rules.accept_dataset.output.accepted,
    output:
        comparison=report(FILES.of_dataset("comparison.csv"), category="{dataset}", labels={"file": "comparison"}),
    log:
        FILES.dataset_state("compare_scenarios.log"),
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}: comparison"
    run:
        perform("compare_scenarios", wildcards, output, log)


rule render_report:
    """One page that works offline."""
    input:
        figures=FILES.figures,
        accepted=rules.accept_dataset.output.accepted,
        findings=rules.validate_dataset.output.findings,
    output:
        report=report(FILES.of_dataset("report.html"), category="{dataset}", labels={"file": "report"}),
    log:
        FILES.dataset_state("render_report.log"),
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}: report"
    run:
        perform("render_report", wildcards, output, log)
