# Later stages have priority, so that a scenario is finished while its inputs are still in memory.


rule compute_wacc:
    """The cost of capital by technology, location and year."""
    input:
        scenario=FILES.stamp,
    output:
        wacc=FILES.of_scenario("wacc.csv"),
    log:
        FILES.state("compute_wacc.log"),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: WACC"
    run:
        perform("compute_wacc", wildcards, output, log)


rule compute_annuity:
    """Annuity factors."""
    input:
        wacc=rules.compute_wacc.output.wacc,
    output:
        annuity=FILES.of_scenario("annuity.csv"),
    log:
        FILES.state("compute_annuity.log"),
    priority: 2
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: annuity factors"
    run:
        perform("compute_annuity", wildcards, output, log)


rule compute_capex:
    """Yearly CAPEX of the existing fleet and the plan."""
    input:
        annuity=rules.compute_annuity.output.annuity,
        plan=FILES.plan,
    output:
        **FILES.tables(layout.CAPEX_TABLES),
    log:
        FILES.state("compute_capex.log"),
    priority: 3
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: yearly CAPEX"
    run:
        perform("write_tables", wildcards, output, log)


rule compute_npc:
    """Net present cost by technology, carrier, system and country."""
    input:
        capex=rules.compute_capex.output.capex_yearly,
    output:
        **FILES.tables(layout.NPC_TABLES),
    log:
        FILES.state("compute_npc.log"),
    priority: 4
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: net present cost"
    run:
        perform("write_tables", wildcards, output, log)


rule analyse_costs:
    """LCOE, the causes of financing cost, sensitivities, and annuities beyond the horizon."""
    input:
        npc=rules.compute_npc.output.npc,
    output:
        **FILES.tables(layout.ANSWER_TABLES),
    log:
        FILES.state("analyse_costs.log"),
    priority: 5
    resources:
        mem_mb=2000,
        runtime=15,
    message:
        "{wildcards.dataset}/{wildcards.scenario}: LCOE and sensitivities"
    run:
        perform("write_tables", wildcards, output, log)
