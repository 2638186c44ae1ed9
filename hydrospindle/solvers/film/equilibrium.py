"""Find where the film's force cancels a load."""

import math
from dataclasses import replace

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.work import WorkLimitError

# In theory a turning journal carries any load on a film thin enough. A film under this share of
# the running clearance is no thicker than the roughness of ground steel, so we call it overload.
THINNEST_FILM = 0.02

_ITERATIONS = 60
# Of the load, or else of the thinnest film.
_TOLERANCE = 1e-7
_NO_FORCE = 1e-7  # N
# A load per projected area that no sleeve's steel bears; searching for its film takes seconds.
_CRUSHING = 100e6  # Pa
_DIRECTIONS = 48
_RINGS = (0.25, 0.5, 0.75)
_RESTARTS = 6
# Each costs as much as many films that can be solved.
_FAILURES = 3
# Newton's method needs fewer steps than this, unless membranes make the force jump.
_STEPS_WITH_MEMBRANES = 12
# Of the supply pressure: how closely membranes that are held open must match their recesses.
_OPENING_TOLERANCE = 1e-6


def find_equilibrium(
    journal: Journal, conditions: FilmConditions, load: Floats, near: FilmSolution | None = None
) -> FilmSolution:
    """The film under a load; `near` is a similar one to start from.

    Raises:
        NoAnswerError: An overload, or an equilibrium that exists but was not found.
    """
    start, floor = journal.max_clearance_position, THINNEST_FILM * journal.running_clearance
    if journal.min_film(start) <= floor:
        raise NoAnswerError(Status.OVERLOAD)
    layout = journal.film.bearing.layout
    if journal.wall is not None and math.hypot(*load) > _CRUSHING * layout.diameter * layout.length:
        raise NoAnswerError(Status.OVERLOAD)
    key = (conditions.speed, conditions.viscosity)
    if key not in journal.rim_forces or not _far_outside(load, journal.rim_forces[key]):
        usable = near is not None and journal.min_film(near.position, near) > floor
        first = near.position if near and usable else _first_guess(journal, conditions, load)
        if conditions.restrictors and conditions.restrictors.supply.restrictor.can_snap:
            found = _newton(journal, conditions, load, first, near, _STEPS_WITH_MEMBRANES)
            found = found or _settle_membranes(journal, conditions, load, first)
        else:
            found = _newton(journal, conditions, load, first, near)
        if found:
            return found

    repeats = layout.pads if journal.pads_alike and not start.any() else 1
    angles = np.linspace(0, 2 * np.pi, repeats * -(-_DIRECTIONS // repeats), endpoint=False)
    rim = np.array([position_at_film(journal, angle, floor) for angle in angles])
    if key not in journal.rim_forces:
        # With a wall the whole rim takes seconds, and an absurd load does not need it.
        costly = journal.wall is not None and repeats == 1
        if costly and _far_outside(load / 10, _rim_forces(journal, conditions, angles[::8], floor)):
            raise NoAnswerError(Status.OVERLOAD)
        forces = _rim_forces(journal, conditions, angles[: len(angles) // repeats], floor)
        journal.rim_forces[key] = repeated(forces, repeats)
    if _far_outside(load, journal.rim_forces[key]):
        raise NoAnswerError(Status.OVERLOAD)

    unbalanced = journal.rim_forces[key] + load
    may_exist = _may_vanish_inside(unbalanced)
    try:
        if found := _restart(journal, conditions, load, rim, unbalanced):
            return found
    except WorkLimitError:
        if may_exist:
            raise
    raise NoAnswerError(Status.NOT_CONVERGED if may_exist else Status.OVERLOAD)


def _may_vanish_inside(unbalanced: Floats) -> bool:
    """Whether the unbalanced force turns a full circle along the rim, and so vanishes inside it.

    Directions that could not be solved are bridged only if they are few and it turns little there.
    """
    known = unbalanced[~np.isnan(unbalanced).any(axis=1)]
    if len(known) < len(unbalanced):
        corners = known @ (1, 1j)
        turns = np.angle(np.roll(corners, -1) * corners.conj())
        if len(known) < 0.75 * len(unbalanced) or np.abs(turns).max() > np.pi / 2:
            return True
    return encloses_origin(known)


def _restart(
    journal: Journal, conditions: FilmConditions, load: Floats, rim: Floats, unbalanced: Floats
) -> FilmSolution | None:
    """Start Newton's method again: from the best place on the rim, then from the best of a grid.

    The force need not grow steadily with the offset, so the first start can miss an equilibrium.
    """
    centre = journal.max_clearance_position
    misses = np.linalg.norm(unbalanced, axis=1)
    starts, best = centre + 0.97 * (rim - centre), np.argsort(misses)[0]
    if found := _newton(journal, conditions, load, starts[best], None):
        return found
    misses[best] = np.inf
    inside = np.vstack([centre + share * (rim[::3] - centre) for share in _RINGS])
    misses = np.append(
        misses, np.linalg.norm(_forces_at(journal, conditions, inside) + load, axis=1)
    )
    for position in np.vstack([starts, inside])[np.argsort(misses)[:_RESTARTS]]:
        if found := _newton(journal, conditions, load, position, None):
            return found
    return None


def _settle_membranes(
    journal: Journal, conditions: FilmConditions, load: Floats, position: Floats
) -> FilmSolution | None:
    """Find an equilibrium that lies within a jump of the force, or return None.

    Around a held journal, a membrane of high gain can snap from nearly shut to wide open, and no
    position seems to carry the loads in between. A load fixes the recess pressures, however, so
    the membranes are held at one opening while the journal settles, and then opened to suit.
    """
    from scipy.optimize import root  # slow to import, and seldom needed

    membranes = conditions.restrictors
    assert membranes is not None
    supplied = membranes.supply.pressure
    solution = _try(journal, conditions, position, None)
    if solution is None:
        return None

    def mismatch(ratios: Floats) -> Floats:
        nonlocal solution
        assert solution is not None
        held = replace(conditions, restrictors=membranes.held_open(ratios * supplied))
        solution = _newton(journal, held, load, solution.position, solution, _STEPS_WITH_MEMBRANES)
        if solution is None:
            raise NoAnswerError(Status.NOT_CONVERGED)
        return solution.recess_pressure / supplied - ratios

    try:
        ratios = solution.recess_pressure / supplied
        ratios = ratios + mismatch(ratios)
        options = {"eps": 1e-8, "factor": 0.2, "maxfev": _ITERATIONS}
        ratios = root(mismatch, ratios, tol=_OPENING_TOLERANCE, options=options).x
        mismatch(ratios)
    except NoAnswerError:
        return None
    conditions = replace(conditions, restrictors=membranes.expecting(solution.recess_pressure))
    return _newton(journal, conditions, load, solution.position, solution, _STEPS_WITH_MEMBRANES)


def _try(
    journal: Journal, conditions: FilmConditions, position: Floats, near: FilmSolution | None
) -> FilmSolution | None:
    """A film that cannot be solved on the way costs only that step."""
    try:
        return journal.solve(position, conditions, near)
    except NoAnswerError:
        return None


def _forces_at(journal: Journal, conditions: FilmConditions, positions: Floats) -> Floats:
    forces, solution = [], None
    for position in positions:
        solution = _try(journal, conditions, position, solution)
        forces.append(solution.force[:2] if solution else np.full(2, np.nan))
    return np.array(forces)


def _rim_forces(
    journal: Journal, conditions: FilmConditions, angles: Floats, film: float
) -> Floats:
    forces, solution = np.full((len(angles), 2), np.nan), None
    for row, angle in enumerate(angles):
        try:
            solution = solve_at_film(
                journal, conditions, angle, film, None if journal.wall else solution, 0.1
            )
            forces[row] = solution.force[:2]
        except NoAnswerError:
            solution = None
    return forces


def solve_at_film(
    journal: Journal,
    conditions: FilmConditions,
    angle: float,
    film: float,
    near: FilmSolution | None = None,
    tolerance: float = 1e-4,
) -> FilmSolution:
    """The journal moved in this direction until the film is this thin, within this share."""
    start, way = journal.max_clearance_position, np.array([np.cos(angle), np.sin(angle)])
    solution = journal.solve(position_at_film(journal, angle, film), conditions, near)
    # A wall that gives way makes the aim move. Where it gives much, following it would oscillate.
    short, far, earlier, failures = 0.0, math.inf, None, 0
    for _ in range(_ITERATIONS):
        distance = float((solution.position - start) @ way)
        lacking = float(
            (position_at_film(journal, angle, film, solution) - solution.position) @ way
        )
        if abs(lacking) <= tolerance * film:
            return solution
        short, far = (distance, far) if lacking > 0 else (short, distance)
        if far - short <= 0.1 * tolerance * film or failures > _FAILURES:
            break  # The film jumps past the aim, or cannot be solved beyond here.
        trial = distance + lacking
        if earlier is not None and far < math.inf and earlier[1] != lacking:
            trial = distance - lacking * (distance - earlier[0]) / (lacking - earlier[1])
        trial, earlier = trial if short < trial < far else (short + far) / 2, (distance, lacking)
        if moved := _try(journal, conditions, start + trial * way, solution):
            solution = moved
        elif lacking > 0:
            far, failures = trial, failures + 1
        else:
            break
    raise NoAnswerError(Status.NOT_CONVERGED, "the position at the stated film")


def _far_outside(load: Floats, rim_forces: Floats) -> bool:
    return bool(math.hypot(*load) > 1.3 * np.fmax.reduce(np.linalg.norm(rim_forces, axis=1)))


def position_at_film(
    journal: Journal, angle: float, film: float, solution: FilmSolution | None = None
) -> Floats:
    """Where the journal is when moved in this direction until the film is this thin."""
    start, step = journal.max_clearance_position, np.array([np.cos(angle), np.sin(angle)])
    # A wide groove would let the journal sink in without end.
    return (
        start
        + min(journal.reach(start, step, film, solution), 2 * journal.running_clearance) * step
    )


def repeated(vectors: Floats, repeats: int) -> Floats:
    """Rows (x, y), followed by their copies at equal steps around a circle."""
    turned = np.outer(np.exp(2j * np.pi * np.arange(repeats) / repeats), vectors @ (1, 1j)).ravel()
    return np.column_stack([turned.real, turned.imag])


def encloses_origin(polygon: Floats) -> bool:
    """Whether a closed polygon winds around (0, 0)."""
    corners = polygon[:, 0] + 1j * polygon[:, 1]
    return bool(abs(np.angle(np.roll(corners, -1) * corners.conj()).sum()) > np.pi)


def _first_guess(journal: Journal, conditions: FilmConditions, load: Floats) -> Floats:
    """The centre for a fed bearing. A plain one has no cavity there, so short-bearing theory."""
    start, size = journal.max_clearance_position, math.hypot(*load)
    if conditions.restrictors is not None or not conditions.speed or not size:
        return start
    layout, clearance = journal.film.bearing.layout, journal.running_clearance
    slenderness = layout.length / layout.diameter
    scale = (
        conditions.viscosity
        * abs(conditions.speed)
        * layout.radius
        * layout.length**3
        / clearance**2
    )
    ratios = np.linspace(0, 0.9, 46)
    loads = ratios / (1 - ratios**2) ** 2 * np.sqrt(np.pi**2 * (1 - ratios**2) + 16 * ratios**2) / 4
    # A bearing that is not short carries less than the theory says.
    ratio = float(np.interp(size / scale * (1 + 0.9 * slenderness**2), loads, ratios))
    attitude = math.atan2(math.pi * math.sqrt(1 - ratio**2), 4 * ratio)
    angle = math.atan2(load[1], load[0]) + math.copysign(attitude, conditions.speed)
    return position_at_film(journal, angle, (1 - ratio) * journal.min_film(start))


def _newton(
    journal: Journal,
    conditions: FilmConditions,
    load: Floats,
    position: Floats,
    near: FilmSolution | None,
    steps: int = _ITERATIONS,
) -> FilmSolution | None:
    floor = THINNEST_FILM * journal.running_clearance
    solution = _try(journal, conditions, position, near)
    if solution is None:
        return None
    for _ in range(steps):
        unbalanced = solution.force[:2] + load
        size = math.hypot(*unbalanced)
        if size <= max(_TOLERANCE * math.hypot(*load), _NO_FORCE):
            return solution
        (xx, xy), (yx, yy) = solution.tangent
        if not (determinant := xx * yy - xy * yx):
            return None
        step = np.array([[yy, -xy], [-yx, xx]]) @ unbalanced / determinant
        length = math.hypot(*step)
        if length <= _TOLERANCE * floor:
            return solution

        # The force grows steeply as the film thins, so one step may at most halve the film.
        allowed = max(journal.min_film(solution.position, solution) / 2, floor)
        share = min(
            1.0, journal.reach(solution.position, step, allowed, solution), 50 * floor / length
        )
        while True:
            if share < 1 and share * length < 1e-3 * floor:
                return None
            trial = _try(journal, conditions, solution.position + share * step, solution)
            if trial and math.hypot(*(trial.force[:2] + load)) < (1 - 0.1 * share) * size:
                break
            share /= 4
        solution = trial
    return None
