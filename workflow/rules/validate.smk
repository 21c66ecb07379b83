rule track_dataset:
    """Stamp the state of the whole folder, and withdraw summaries of any other state."""
    localrule: True
    output:
        stamp=RUN.dataset_state + "/inputs/{digest}.json",
    log:
        RUN.dataset_state + "/inputs/{digest}.log",
    priority: 9
    run:
        perform("track_dataset", wildcards, output, log)


rule validate_dataset:
    """Report every problem of the dataset, its scenarios and their plans."""
    input:
        stamp=RUN.dataset_stamp,
    output:
        findings=report(RUN.dataset + "/validation.json", category="{dataset}", labels={"file": "findings"}),
    log:
        RUN.dataset_state + "/validate_dataset.log",
    priority: 9
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("validate_dataset", wildcards, output, log)


rule accept_dataset:
    """Fail if a finding is an error."""
    localrule: True
    input:
        findings=rules.validate_dataset.output.findings,
    output:
        accepted=RUN.dataset_state + "/accepted.json",
    log:
        RUN.dataset_state + "/accept_dataset.log",
    priority: 9
    run:
        perform("accept_dataset", wildcards, output, log)


rule validate_scenario:
    """Check one scenario, and stamp the state of what it reads."""
    output:
        stamp=RUN.state + "/inputs/{digest}.json",
    log:
        RUN.state + "/inputs/{digest}.log",
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("validate_scenario", wildcards, output, log)


rule validate_plan:
    """Check the scenario's plan, and stamp its state."""
    input:
        scenario=RUN.stamp,
    output:
        stamp=RUN.state + "/plan/{digest}.json",
    log:
        RUN.state + "/plan/{digest}.log",
    priority: 1
    resources:
        mem_mb=2000,
        runtime=15,
    run:
        perform("validate_plan", wildcards, output, log)
