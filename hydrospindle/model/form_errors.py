"""Form errors of the bore or the journal. Positive values are a larger radius."""

from dataclasses import dataclass
from itertools import zip_longest


@dataclass(frozen=True)
class Harmonic:
    """The radial deviation amplitude * cos(order * phi - phase) * (2 z / length)^power.

    The amplitude is in m, and the phase in rad.
    """

    order: int
    amplitude: float
    phase: float = 0.0
    power: int = 0


@dataclass(frozen=True)
class FormErrors:
    """The deviations of a surface from a cylinder.

    Attributes:
        harmonics: The deviations that vary around the surface.
        axial_polynomial: The coefficients, in m, of 1, s, s² and so on, with s = z / length + 1/2.
    """

    harmonics: tuple[Harmonic, ...] = ()
    axial_polynomial: tuple[float, ...] = ()

    def __add__(self, other: "FormErrors") -> "FormErrors":
        terms = zip_longest(self.axial_polynomial, other.axial_polynomial, fillvalue=0.0)
        return FormErrors(self.harmonics + other.harmonics, tuple(a + b for a, b in terms))
