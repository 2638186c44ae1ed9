"""The gap function: film thickness over the lands. docs/results.md describes its file."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.pad_shape import PadShape


@dataclass(frozen=True)
class SleeveTerm:
    """The shape of every pad at one closure, and how far it lies from the finite elements."""

    closure: float
    shape: PadShape
    rms_fit_error: float
    max_fit_error: float


@dataclass(frozen=True)
class GapFunction:
    """The gap of one bearing at any journal position.

    Attributes:
        sleeve: A term for each closure; None where the closure is uniform.
    """

    layout: PadLayout
    clearance: float
    first_pad_at: float = 0.0
    bore_errors: FormErrors = field(default_factory=FormErrors)
    journal_errors: FormErrors = field(default_factory=FormErrors)
    sleeve: tuple[SleeveTerm, ...] | None = None
    format: Literal[1] = 1

    def centred(self, phi: Floats, z: Floats, closure: float) -> Floats:
        """The gap around a centred journal, without its lobes. Subtract `q @ journal_modes`."""
        gap = self.clearance + self._adjustment(phi, z, closure)
        for harmonic in self.bore_errors.harmonics:
            gap += harmonic.amplitude * np.cos(harmonic.order * phi - harmonic.phase)
        along = z / self.layout.length + 0.5
        gap += np.polyval(self.bore_errors.axial_polynomial[::-1], along)
        return gap - np.polyval(self.journal_errors.axial_polynomial[::-1], along)

    def lobes(self, on_journal: Floats) -> tuple[Floats, Floats]:
        """The journal's harmonics at the angles phi - omega t, and their slope by that angle."""
        height, slope = np.zeros_like(on_journal), np.zeros_like(on_journal)
        for harmonic in self.journal_errors.harmonics:
            angle = harmonic.order * on_journal - harmonic.phase
            height += harmonic.amplitude * np.cos(angle)
            slope -= harmonic.order * harmonic.amplitude * np.sin(angle)
        return height, slope

    def closure_near(self, closure: float) -> float:
        """The closure that a rounded one, as in a table, stands for."""
        exact = (term.closure for term in self.sleeve or ())
        return min(exact, key=lambda each: abs(each - closure), default=closure)

    def _adjustment(self, phi: Floats, z: Floats, closure: float) -> Floats:
        if self.sleeve is None:
            return np.full(phi.shape, -closure, dtype=float)
        shapes = {term.closure: term.shape for term in self.sleeve}
        if closure not in shapes:
            raise ValueError(f"the sleeve was solved at closures {list(shapes)} m, not {closure}")
        across = angle_in_pad(self.layout, phi - self.first_pad_at) / (self.layout.pad_angle / 2)
        return shapes[closure](across, 2 * z / self.layout.length)


def angle_in_pad(layout: PadLayout, from_first_pad: Floats) -> Floats:
    """The angle from the nearest pad's centre, given the angle from the centre of pad 1."""
    return from_first_pad - layout.pitch * np.round(from_first_pad / layout.pitch)


def journal_modes(phi: Floats, z: Floats) -> Floats:
    """How much each of q = (x, y, tilt_x, tilt_y) closes the gap: one row for each."""
    cos, sin = np.cos(phi), np.sin(phi)
    return np.array([cos, sin, z * cos, z * sin])
