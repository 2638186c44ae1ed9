"""A sleeve condensed to the few loads that can act on it, before and after its adjustment."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.lands import MODES
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone


@dataclass(frozen=True)
class Patches:
    """Overlapping patches of a surface, each loaded by one force.

    Attributes:
        band: Which cone each lies on, from the rear.
        cell: Which half of which pad.
        twin: Patches with one number lie alike in their cells.
        phi: The angle of its centre of pressure, in the sleeve's axes.
    """

    band: Ints
    cell: Ints
    twin: Ints
    phi: Floats
    area: Floats


class LoadSlices(NamedTuple):
    """Where each kind of load lies in the vector of all loads. The draw comes last."""

    normal: slice
    friction: slice
    bore: slice
    jaws: slice


@dataclass(frozen=True)
class CondensedSleeve:
    """The whole ring's linear response. Loads are forces, and each moves along its own force.

    A normal load presses a band away from its seat, friction pulls it toward the nose, a bore
    load presses one of the pad modes outward, and a jaw presses the thread inward.

    Attributes:
        symmetric: Whether all cells are alike. If so, friction must be alike in them too.
        response: Takes the loads and the draw to the movements, and to minus the nut's force.
        per_strain: The movement at the normal loads, if the sleeve grows freely.
        stress: Takes the loads to the six stresses at each of a few highly stressed nodes.
        to_fields: Takes the loads to the amount of each stored field of displacement.
    """

    layout: PadLayout
    cones: tuple[Cone, ...]
    symmetric: bool
    contacts: Patches
    jaws: Patches
    response: Floats
    per_strain: Floats
    stress: Floats
    to_fields: Floats

    @property
    def slices(self) -> LoadSlices:
        """The parts of the vector of loads."""
        return load_slices(len(self.contacts.area), self.layout.pads, len(self.jaws.area))


def load_slices(contacts: int, pads: int, jaws: int) -> LoadSlices:
    """The parts of a vector of loads with so many patches."""
    end = 2 * contacts + pads * MODES
    return LoadSlices(
        slice(0, contacts),
        slice(contacts, 2 * contacts),
        slice(2 * contacts, end),
        slice(end, end + jaws),
    )


@dataclass(frozen=True)
class AdjustedSleeve:
    """A sleeve in its seat, at each closure. Here the loads are the normal and the bore loads.

    Attributes:
        compliance: Takes a change of those loads to that of their movements.
        axial: Takes it to the change of the nut's force.
        stress: Takes it to the change of the stresses at the highly stressed nodes.
        closures: Each stands for a row of the attributes that follow.
        gaps: Between each patch of a band and its seat.
        peak_stress: Of the whole sleeve; NaN for rigid segments.
    """

    contacts: Patches
    compliance: Floats
    per_strain: Floats
    axial: Floats
    stress: Floats
    closures: Floats
    loads: Floats
    gaps: Floats
    stresses: Floats
    peak_stress: Floats
    nut_force: Floats


def von_mises(stress: Floats) -> Floats:
    """The equivalent of each row of stresses xx, yy, zz, xy, yz and zx."""
    differences = stress[:, :3] - stress[:, [1, 2, 0]]
    return np.sqrt((differences**2).sum(axis=1) / 2 + 3 * (stress[:, 3:] ** 2).sum(axis=1))
