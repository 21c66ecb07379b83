# Stamp the state of the whole folder, and withdraw summaries of any other state.
rule track_dataset:
    output:
        stamp=FILES.dataset_state("inputs/{digest}.json"),
    log:
        FILES.dataset_state("inputs/{digest}.log"),
    priority: 9
    localrule: True
    message:
        "{wildcards.dataset}: state"
    run:
        perform("track_dataset", wildcards, output, log)


rule validate_dataset:
    """Report every problem of the dataset, its scenarios and their plans."""
    input:
        stamp=FILES.dataset_stamp,
    output:
        findings=report(FILES.of_dataset("validation.json"), category="{dataset}", labels={"file": "findings"}),
    log:
        FILES.dataset_state("validate_dataset.log"),
    priority: 9
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}: validation"
    run:
        perform("validate_dataset", wildcards, output, log)


# Fail if a finding is an error.
rule accept_dataset:
    input:
        findings=rules.validate_dataset.output.findings,
    output:
        accepted=FILES.dataset_state("accepted.json"),
    log:
        FILES.dataset_state("accept_dataset.log"),
    priority: 9
    localrule: True
    message:
        "{wildcards.dataset}: verdict"
    run:
        perform("accept_dataset", wildcards, output, log)


rule validate_scenario:
    """Check one scenario, and stamp the state of what it reads."""
    output:
        stamp=FILES.state("inputs/{digest}.json"),
    log:
        FILES.state("inputs/{digest}.log"),
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: validation"
    run:
        perform("validate_scenario", wildcards, output, log)


rule validate_plan:
    """Check the scenario's plan, and stamp its state."""
    input:
        scenario=FILES.stamp,
    output:
        stamp=FILES.state("plan/{digest}.json"),
    log:
        FILES.state("plan/{digest}.log"),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: plan validation"
    run:
        perform("validate_plan", wildcards, output, log)
