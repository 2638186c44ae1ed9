# snakemake --profile workflow/profiles/slurm. The default profile beside this one applies too.
executor: slurm
jobs: 100
# Each further attempt gets twice the memory and twice the time.
retries: 2
latency-wait: 30
# Works without Slurm's accounting database; sacct would wait for ever there.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 4
seconds-between-status-checks: 2
set-resources:
  solve_sleeve:
    # Plain srun would start each rank as a solve of its own.
    mpi: srun --mpi=pmi2

# Jobs of a few seconds wait in the queue together.
groups:
  - adjust_sleeve=adjustment
  - fit_gap=adjustment
  - tabulate_sleeve=adjustment
  - assemble_ring=adjustment
  - tabulate_points=tables
  - estimate_error=tables
  - compare_lumped=tables
  - sweep_whirl=tables
  - write_fields=tables
  - export_ross=tables
  - size_restrictors=small
  - tabulate_coupling=small
  - judge_fatigue=small
  - export_sleeve=small
  - solve_thrust=small
  - tabulate_form=small
  - compare_ideal=small
  - judge_samples=small
  - analyse_probes=small
  - analyse_vibration=small
  - simulate_relay=small
  - simulate_stepper=small
  - find_schedule=small
  - write_workbook=report
  - write_report=report
group-components:
  - small=8
# A group's jobs take turns, so that it asks for one core.
default-resources:
  turn: 1
resources:
  turn: 1
set-resource-scopes:
  - turn=local
