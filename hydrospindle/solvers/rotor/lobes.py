"""How much of each order of a journal's lobes reaches the nose."""

import numpy as np

from hydrospindle.model.arrays import Complex
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.solution import FilmSolution

ORDERS = range(1, 16)


def lobe_forces(solution: FilmSolution) -> Complex:
    """For each order, the forces on a held journal per amplitude, at order times the speed."""
    film, forces = solution.states[0].film, []
    state = solve_film(
        film, np.mean([each.gap for each in solution.states], axis=0), solution.running
    )
    for order in ORDERS:
        shapes = np.vstack([film.modes, np.cos(order * film.phi), np.sin(order * film.phi)])
        linear = Linearised(state, Modes.of(film.space, shapes))
        impedance = linear.force_map.T @ linear.whirled(order * solution.running.speed)
        forces.append(-impedance[:4, 4:] @ [1, -1j])
    return np.array(forces)
