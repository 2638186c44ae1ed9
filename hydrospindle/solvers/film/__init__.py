"""The oil film: the Reynolds equation with its recesses and restrictors. All values are in SI.

The modules build on each other in this order:

- `space`, `system` and `cavity` hold the finite elements and their linear algebra.
- `film`, `reynolds`, `state` and `linear` solve and linearise one instant of a given gap.
- `journal`, `solution`, `compliance` and `coupled` put a journal in a rigid or an elastic bore.
- `equilibrium`, `operating` and `capacity` find its position and temperature under a load.
- `sweep` solves many points, with the help of `reduced` and `reduced_sweep`.

"Gap" means the local film thickness h. It is given at the mesh's quadrature points, for the
equations, and at the film's sample points, for the minimum film thickness. A "mode" is a shape in
which the gap can close, and q holds the shaft's coordinates, which `model.surface` names.
"""
