checkpoint await_inputs:
    """Wait for the rules of the user's workflow that make inputs of the dataset. Without such rules, it has no job."""
    input:
        generated=GRAPH.generated_inputs,
        request=GRAPH.request,
    output:
        awaited=touch(GRAPH.of_dataset(layout.AWAITED)),
    log:
        GRAPH.of_dataset(f"{layout.AWAITED}.log"),
    wildcard_constraints:
        round="[0-9a-f]+",
    localrule: True
    message:
        "{wildcards.dataset}: generated inputs"


rule request_inputs:
    """Make `await_inputs` run. Snakemake would not make a missing input as long as the results exist."""
    input:
        trigger=GRAPH.trigger,
    output:
        request=touch(GRAPH.of_run("request_{round,[0-9a-f]+}")),
    log:
        GRAPH.of_run("request_{round}.log"),
    localrule: True
    message:
        "{wildcards.dataset}: request for generated inputs"
    run:
        Triggers.use_up(input.trigger)


rule track_dataset:
    """Issue the ticket that outdated jobs wait for, and withdraw the results that they will remake."""
    input:
        trigger=GRAPH.trigger,
    output:
        ticket=GRAPH.of_run("ticket"),
    log:
        GRAPH.of_run("track_dataset.log"),
    priority: 9
    localrule: True
    message:
        "{wildcards.dataset}: state"
    run:
        RUN.track(wildcards, input.trigger, output.ticket)


rule admit_scenarios:
    """Pass the ticket to a sweep's next scenarios. Snakemake slows down with every job that is ready to run."""
    input:
        ticket=rules.track_dataset.output.ticket,
    output:
        ticket=touch(GRAPH.of_run("batch_{batch,[0-9]+}")),
    log:
        GRAPH.of_run("admit_{batch}.log"),
    localrule: True
    message:
        "{wildcards.dataset}: batch {wildcards.batch}"


rule drop_old_results:
    """Remove the tables of scenarios that are no longer in the dataset."""
    input:
        ticket=GRAPH.old_results,
    output:
        dropped=touch(GRAPH.of_dataset(layout.DROPPED)),
    log:
        GRAPH.of_dataset(f"{layout.DROPPED}.log"),
    priority: 9
    localrule: True
    message:
        "{wildcards.dataset}: old scenarios"
    run:
        RUN.drop_old_results(wildcards)
