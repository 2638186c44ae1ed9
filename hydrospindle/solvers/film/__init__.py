"""The oil film: the Reynolds equation with its recesses and restrictors. All values are in SI.

The modules build on each other in this order:

- `elements`, `space`, `system` and `cavity` hold the finite elements and their linear algebra.
- `film`, `reynolds`, `state` and `linear` solve and linearise one instant of a given gap.
- `journal`, `solution`, `compliance` and `coupled` put a journal in a rigid or an elastic bore.
- `simultaneous` finds an ordinary point's position, deflection and temperature at once.
- `equilibrium`, `operating` and `capacity` find those of any point, or the cause why there is none.
- `sweep` solves many points, with the help of `reduced` and `similarity`.

"Gap" means the local film thickness h. It is given at the mesh's quadrature points, for the
equations, and at the film's sample points, for the minimum film thickness. A "mode" is a shape in
which the gap can close, and q holds the shaft's coordinates, which `model.surface` names.
"""
