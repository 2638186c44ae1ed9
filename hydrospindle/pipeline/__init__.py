"""The workflow: the only package that knows Snakemake and the layout of a run.

`steps/` has one module for each rule file. It plans the jobs of a study, and holds the step that
each job runs: a step loads files, calls one function of the library, and saves what it returns.
docs/development.md explains how a run decides what to redo.
"""
