# One job's failure leaves the others to finish.
keep-going: true
show-failed-logs: true
rerun-incomplete: true
# A job's files appear whole or not at all, so there is nothing to clear away after a failure. A job
# that is left from a killed run must not delete what the next run has made.
keep-incomplete: true
# A reason lists every input, which for a report fills the screen.
quiet: [reason]
# Snakemake's locks outlast a killed run. The workflow takes its own, which do not.
nolock: true
# All but the source cache, which would need a home that can be written.
shared-fs-usage:
  - persistence
  - input-output
  - software-deployment
  - software-deployment-cache
  - sources
  - storage-local-copies
# The default scheduler starts a solver program for every choice, which costs more than it saves.
scheduler: greedy
