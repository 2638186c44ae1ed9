"""Between a study and Snakemake: which jobs there are, and what each depends on."""
