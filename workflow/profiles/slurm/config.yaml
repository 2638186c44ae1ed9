# snakemake --profile workflow/profiles/slurm. The default profile beside this one applies too.
__use_yte__: true
__definitions__:
  - import subprocess
  - |
    def has_accounting():
        config = subprocess.run("scontrol show config", shell=True, capture_output=True).stdout
        return b"accounting_storage/slurmdbd" in config

executor: slurm
jobs: 100
# Each further attempt gets twice the memory and twice the time.
retries: 2
# NFS may take 60 s to show a new file to another node.
latency-wait: 90
# Only sacct sees jobs on other clusters, but without an accounting database it waits for ever.
slurm-status-command: ?"sacct" if has_accounting() else "squeue"
slurm-init-seconds-before-status-checks: 4
seconds-between-status-checks: 2

# Jobs of a few seconds wait in the queue together.
groups:
  - adjust_sleeve=adjustment
  - fit_gap=adjustment
  - tabulate_sleeve=adjustment
  - assemble_ring=adjustment
  - tabulate_points=tables
  - solve_again=tables
  - compare_lumped=tables
  - sweep_whirl=tables
  - size_restrictors=small
  - tabulate_coupling=small
  - export_ross=small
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
group-components:
  - small=8
