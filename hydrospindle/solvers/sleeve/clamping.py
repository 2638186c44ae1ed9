"""The form error that a chuck leaves: the bore is ground while clamped, and springs back."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve, Patches
from hydrospindle.model.designs import Chuck
from hydrospindle.model.lands import MODES, land_modes, land_samples
from hydrospindle.model.surface import FilmSurface

_STEPS_ON_A_JAW = 25


def clamping_shapes(sleeve: CondensedSleeve, chuck: Chuck) -> Floats:
    """Return the outward movement of each pad's modes on release, in m, with a row for each pad.

    The mean is left out, as it is part of the bore's measured size. So are a shift and a tilt,
    which are no errors of form.
    """
    slices, layout = sleeve.slices, sleeve.layout
    on_jaw = chuck.arc * ((np.arange(_STEPS_ON_A_JAW) + 0.5) / _STEPS_ON_A_JAW - 0.5)
    angles = chuck.first_at + np.add.outer(2 * np.pi * np.arange(chuck.jaws) / chuck.jaws, on_jaw)
    if chuck.grips == "tail":
        loaded, forces = slices.jaws, _distribute_forces(sleeve.jaws, angles.ravel())
    else:
        slopes = np.array([cone.slope for cone in sleeve.cones])[sleeve.contacts.band]
        loaded = slices.normal
        forces = _distribute_forces(sleeve.contacts, angles.ravel()) * np.hypot(1, slopes)
    released = -sleeve.response[slices.bore, loaded] @ forces * chuck.force / _STEPS_ON_A_JAW
    released[MODES - 1 :: MODES] = 0

    half, z, area = land_samples(layout)
    angle, z, area = np.concatenate([-half, half]), np.tile(z, 2), np.tile(area, 2)
    means = land_modes(layout, angle, z).T * area / area.sum()
    surface = FilmSurface.cylinder(layout.radius, layout.length)
    on_pads = (-surface.dh_dq(angle + pad * layout.pitch, z) for pad in range(layout.pads))
    rigid = np.vstack([means @ np.vstack([np.ones(len(z)), each]).T for each in on_pads])
    return (released - rigid @ np.linalg.lstsq(rigid, released)[0]).reshape(-1, MODES)


def _distribute_forces(patches: Patches, angles: Floats) -> Floats:
    """Return each patch's force from a unit force at each angle in rad.

    A force goes to the patches on either side of it, so a jaw bridges a fold.
    """
    forces = np.zeros(len(patches.phi))
    for band in np.unique(patches.band):
        on_band = patches.band == band
        area = patches.area[on_band]
        phi = patches.phi[on_band].round(9) % round(2 * np.pi, 9)
        knots, which = np.unique(phi, return_inverse=True)
        hats = (np.interp(angles, knots, unit, period=2 * np.pi) for unit in np.eye(len(knots)))
        at_knots = np.array([hat.sum() for hat in hats])
        forces[on_band] = (at_knots / np.bincount(which, area))[which] * area * area.sum()
    return forces / patches.area.sum()
