"""One module for each rule. Its `run` takes the rule's settings and files, and calls the physics.

python -m hydrospindle.jobs ROOT RULE SETTINGS.json --NAME FILE --NAME-list FILE ... --out-NAME FILE
"""
