"""The peer: ZEN-garden 3.4 loads an exported dataset, and stops before it aggregates or solves."""

import sys
from pathlib import Path

import zen_garden
from zen_garden.workflow.optimization_workflow import OptimizationWorkflow

OptimizationWorkflow.aggregate_time_series = lambda _: sys.exit(0)
export = Path(sys.argv[1]).absolute()
zen_garden.run(config=export / "config.yaml", dataset=export, folder_output=export.with_name("zen_output"))
sys.exit("ZEN-garden went on past loading.")
