"""A reduced model, which solves the points of a long sweep hundreds at a time.

The modules build on each other in this order, and docs/method.md has the method:

- `sectors` splits the film into equal pads, which share one small model.
- `states` describes many points at once, and gives their gaps.
- `sector_film` solves the full film of a sector on a basis of a few dozen solutions.
- `local_cavity` corrects that film for a small cavity.
- `iteration` finds the journal's position, the bore's deflection and the temperature.
- `sweep` trains the model, judges each answer, and fills the table.
"""
