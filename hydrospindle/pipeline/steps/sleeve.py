"""Mesh a sleeve, condense it, and draw it into its seat."""

from typing import TYPE_CHECKING

from hydrospindle.model.specs import (
    CondensationSpec,
    FatigueSpec,
    HousingSpec,
    SeatSpec,
    SleeveSpec,
    SolidSpec,
)
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.step import Files, step

if TYPE_CHECKING:
    from hydrospindle.analysis.sleeve import SeatedSleeve
    from hydrospindle.pipeline.jobs import Job
    from hydrospindle.pipeline.planning import Part, StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan the jobs of each bearing that has a sleeve."""
    for bearing in study.bearings.values():
        if (spec := bearing.spec.sleeve) is None:
            continue
        layout = bearing.spec.film.bearing.layout
        mesh, condensed = plan_body(bearing, spec)
        seated = [*mesh, condensed]
        if spec.housing:
            effort = Effort(1500 * spec.housing.refinement**3, 6 * layout.repeats)
            seated.append(bearing.share(solve_housing(spec.housing), [condensed], effort))
        effort = Effort(800, 5 + len(spec.closures))
        adjusted = bearing.add(adjust_sleeve(spec.seat, spec.closures), seated, effort)
        if mesh:
            bearing.add(judge_fatigue(spec.seat, spec.fatigue), seated, Effort(800, 7))
            ring = assemble_ring(layout.repeats, bearing.spec.gap.first_pad_at)
            bearing.add(ring, [*mesh, adjusted], Effort(400, 5))


def plan_body(part: "Part", spec: SleeveSpec) -> tuple[list["Job"], "Job"]:
    """Plan a sleeve's mesh, unless it is of rigid segments, and its condensation."""
    mesh = []
    if spec.solid:
        # The user's model may be a whole ring, where a generated one is half a sector.
        size = spec.solid.refinement**3 * (5 if spec.files else 1)
        effort = Effort(300 * size, 20 * size)
        mesh.append(part.share(mesh_sleeve(spec.solid), effort=effort, sources=spec.files))
    # Each rank holds the factors of one harmonic, and more than two would fill a laptop's memory.
    # A user's model may be a whole ring, which has only one.
    ranks = 2 if spec.solid and not spec.files else 1
    effort = Effort(1700, 10 * spec.seat.bearing.layout.repeats, ranks)
    return mesh, part.share(solve_sleeve(spec.condensation), mesh, effort)


@step("Meshing the sleeve")
def mesh_sleeve(files: Files, spec: SolidSpec) -> None:
    """Write the mesh of half a sector, or of a whole ring that has no symmetry."""
    from hydrospindle.meshing.solids import mesh_solid
    from hydrospindle.results.work_files import save

    solid = mesh_solid(spec, files.sources)
    part = "the whole ring" if solid.is_whole else "half a sector"
    print(f"{len(solid.tetrahedra)} ten-node tetrahedra and {solid.nodes.size} unknowns in {part}")
    save(solid, files.output("solid"))


@step("Solving the elastic sleeve, which takes half a minute")
def solve_sleeve(files: Files, spec: CondensationSpec) -> None:
    """Write the sleeve's response to every load that can act on it, and the fields of those."""
    import numpy as np

    from hydrospindle.analysis.condensation import condense
    from hydrospindle.model.solid import SolidMesh
    from hydrospindle.results.work_files import load, save
    from hydrospindle.solvers import communicator

    comm, mesh = communicator(), files.optional("solid")
    condensed, fields = condense(spec, load(SolidMesh, mesh) if mesh else None, on_all_ranks=True)
    if comm.rank == 0:
        print(f"condensed to {len(condensed.response)} loads; MPI ranks: {comm.size}")
        save(condensed, files.output("condensed"))
        np.save(files.output("fields"), fields)


@step("Solving the elastic housing")
def solve_housing(files: Files, spec: HousingSpec) -> None:
    """Write the response of the sleeve and its housing together."""
    from hydrospindle.analysis.condensation import add_housing
    from hydrospindle.model.condensed import CondensedSleeve
    from hydrospindle.results.work_files import load, save

    save(add_housing(spec, load(CondensedSleeve, files.input("condensed"))), files.output("housed"))


@step("Adjusting the sleeve to each closure")
def adjust_sleeve(files: Files, seat: SeatSpec, closures: tuple[float, ...]) -> None:
    """Write each part of the adjustment's results to the output of its name."""
    from hydrospindle.analysis import sleeve
    from hydrospindle.results.work_files import save

    adjusted = sleeve.adjust_sleeve(_load_seated(files, seat), closures)
    print(adjusted.rows[["closure", "draw", "nut_force"]].to_string(index=False))
    for name, part in vars(adjusted).items():
        save(part, files.output(name))


@step("Estimating the sleeve's fatigue life")
def judge_fatigue(files: Files, seat: SeatSpec, spec: FatigueSpec) -> None:
    """Write fatigue.csv."""
    from hydrospindle.analysis import sleeve
    from hydrospindle.results.sleeve import FATIGUE

    files.write(FATIGUE, sleeve.judge_fatigue(_load_seated(files, seat), spec))


@step("Writing the sleeve's stress field")
def assemble_ring(files: Files, pads: int, first_pad_at: float) -> None:
    """Write sleeve.vtu, the whole sleeve at its largest closure."""
    from hydrospindle.model.arrays import Floats
    from hydrospindle.model.solid import SolidMesh
    from hydrospindle.postprocess.ring import whole_ring
    from hydrospindle.results.work_files import load

    solid = load(SolidMesh, files.input("solid"))
    field = load(dict[str, Floats], files.input("field"))
    whole_ring(solid, pads, first_pad_at, **field).write(files.output("ring"))


def _load_seated(files: Files, seat: SeatSpec) -> "SeatedSleeve":
    import numpy as np

    from hydrospindle.analysis.sleeve import SeatedSleeve
    from hydrospindle.model.condensed import CondensedSleeve
    from hydrospindle.model.solid import SolidMesh
    from hydrospindle.results.work_files import load

    mesh = files.optional("solid")
    return SeatedSleeve(
        seat=seat,
        condensed=load(CondensedSleeve, files.optional("housed") or files.input("condensed")),
        solid=load(SolidMesh, mesh) if mesh else None,
        fields=np.load(files.input("fields"), mmap_mode="r" if mesh else None),
    )
