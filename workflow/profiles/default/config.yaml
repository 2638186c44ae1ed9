# One bearing's failure leaves the others to finish, and shows its log.
keep-going: true
show-failed-logs: true
rerun-incomplete: true
# The default scheduler starts a solver program for every choice, which costs more than it saves.
scheduler: greedy
