"""Draw the sleeve in to each closure."""

from pathlib import Path

import numpy as np

from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.sleeve import Material
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.sleeve.adjustment import adjust, pad_coordinates
from hydrospindle.solvers.sleeve.elastic import ElasticSleeve, read_mesh
from hydrospindle.solvers.sleeve.seat import Seat


def run(
    bearing: Bearing,
    clearance: float,
    material: Material,
    cone_angle: float,
    spacing_error: float,
    closures: list[float],
    mesh: Path,
    solution: Path,
) -> None:
    """Write the raw solution: a row for each closure, and the whole field at the last one."""
    sleeve = ElasticSleeve(read_mesh(mesh), material)
    seat = Seat(sleeve, cone_angle, spacing_error)
    print(f"{sleeve.nodes.size} unknowns, condensed to {len(seat.area)} band pressures")
    # A film mesh of its own keeps this job independent of the bore's errors.
    film = Film(bearing, FilmSpace(bearing.layout, mesh_film(bearing.layout, refinement=0.7)))
    rows = []
    for closure in closures:
        seating, recess_pressure = adjust(seat, film, clearance, closure)
        displacement = sleeve.displace(seating.forces[:, None])[:, 0]
        stress = sleeve.von_mises(displacement)
        print(f"closure {closure * 1e6:g} um: draw {seating.draw * 1e6:.2f} um")
        rows.append(
            {
                "closure": closure,
                "draw": seating.draw,
                "recess_pressure": recess_pressure,
                "axial_force": seating.forces[2::3].sum(),
                "stress": stress.max(),
                "band_pressure": seating.band_pressure,
                "land_movement": seating.land_movement,
            }
        )
    across, along = pad_coordinates(bearing.layout, sleeve.land_points)
    np.savez(
        solution,
        allow_pickle=False,
        **{key: np.array([row[key] for row in rows]) for key in rows[0]},
        band_area=seat.area,
        on_front=seat.on_front,
        land_across=across,
        land_along=along,
        land_area=sleeve.land_area,
        nodes=sleeve.nodes,
        tetrahedra=sleeve.tetrahedra,
        displacement=displacement.reshape(-1, 3),
        von_mises=stress,
    )
