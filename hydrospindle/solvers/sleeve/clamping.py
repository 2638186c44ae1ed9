"""What a chuck leaves in the bore: it is ground round while clamped, and then springs back."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve, Patches
from hydrospindle.model.designs import Chuck
from hydrospindle.model.gap import journal_modes
from hydrospindle.model.lands import MODES, land_modes, land_samples

_STEPS_ON_A_JAW = 25


def clamping_shapes(sleeve: CondensedSleeve, chuck: Chuck) -> Floats:
    """Return the outward movement of each pad's modes on release, in m, with a row for each pad.

    Its mean goes into the bore's measured size, and a shift or tilt is no error of form.
    """
    slices, layout = sleeve.slices, sleeve.layout
    on_jaw = chuck.arc * ((np.arange(_STEPS_ON_A_JAW) + 0.5) / _STEPS_ON_A_JAW - 0.5)
    angles = chuck.first_at + np.add.outer(2 * np.pi * np.arange(chuck.jaws) / chuck.jaws, on_jaw)
    if chuck.grips == "tail":
        where, shares = slices.jaws, _distribute_forces(sleeve.jaws, angles.ravel())
    else:
        slopes = np.array([cone.slope for cone in sleeve.cones])[sleeve.contacts.band]
        where, shares = (
            slices.normal,
            _distribute_forces(sleeve.contacts, angles.ravel()) * np.hypot(1, slopes),
        )
    released = -sleeve.response[slices.bore, where] @ shares * chuck.force / _STEPS_ON_A_JAW
    released[MODES - 1 :: MODES] = 0

    half, z, area = land_samples(layout)
    angle, z, area = np.concatenate([-half, half]), np.tile(z, 2), np.tile(area, 2)
    means = land_modes(layout, angle, z).T * area / area.sum()
    rigid = np.vstack(
        [
            means @ np.vstack([np.ones(len(z)), journal_modes(angle + pad * layout.pitch, z)]).T
            for pad in range(layout.pads)
        ]
    )
    return (released - rigid @ np.linalg.lstsq(rigid, released)[0]).reshape(-1, MODES)


def _distribute_forces(patches: Patches, angles: Floats) -> Floats:
    """Share unit forces out among the patches to either side. A jaw bridges a fold."""
    shares = np.zeros(len(patches.phi))
    for band in np.unique(patches.band):
        on_band = patches.band == band
        area = patches.area[on_band]
        knots, which = np.unique(
            patches.phi[on_band].round(9) % round(2 * np.pi, 9), return_inverse=True
        )
        at_knots = np.array(
            [np.interp(angles, knots, unit, period=2 * np.pi).sum() for unit in np.eye(len(knots))]
        )
        shares[on_band] = (at_knots / np.bincount(which, area))[which] * area * area.sum()
    return shares / patches.area.sum()
