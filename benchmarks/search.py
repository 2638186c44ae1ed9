"""Time the lathe's search on two cores, and compare its Pareto front with the book's optimum.

./run python benchmarks/search.py
"""

import tempfile
from pathlib import Path

import pandas as pd
from measure import ROOT, measure

with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    cost = measure(
        ["hydrospindle", "run", ROOT / "configs/lathe-search.yaml", "--cores", 2], folder
    )
    designs, chosen, optimum = (
        pd.read_csv(folder / f"results/lathe-search/{name}.csv")
        for name in ("search/designs", "search/chosen", "bearings/front/points")
    )
front = designs[designs["pareto"]]
print(
    f"{len(designs):,} designs in {cost.seconds:.0f} s and {cost.gigabytes:.2f} GB:"
    f" {designs['feasible'].sum()} feasible, {len(front)} on the Pareto front,"
    f" {front['warnings'].isna().sum()} of those without a warning"
)
theirs = optimum.rename(columns={"k_xx": "stiffness", "c_xx": "damping"}).iloc[0]
print(front.describe().loc[["min", "max"]].T.assign(chosen=chosen.iloc[0], book=theirs))
beats = (front[["stiffness", "damping"]] >= theirs[["stiffness", "damping"]]).all(axis=1)
beats &= (front[costs := ["friction_power", "pumping_power", "flow"]] <= theirs[costs]).all(axis=1)
print(f"{beats.sum()} of the front's designs beat the book's in all five objectives")
