"""Form errors of the bore or the journal. Positive values are a larger radius."""

from dataclasses import dataclass
from itertools import zip_longest


@dataclass(frozen=True)
class Harmonic:
    """The radial deviation amplitude * cos(order * phi - phase) * (2 z / length)^power."""

    order: int
    amplitude: float
    phase: float = 0.0
    power: int = 0


@dataclass(frozen=True)
class FormErrors:
    """Harmonics around a surface, plus a polynomial in s = z / length + 1/2 along it."""

    harmonics: tuple[Harmonic, ...] = ()
    axial_polynomial: tuple[float, ...] = ()

    def __add__(self, other: "FormErrors") -> "FormErrors":
        terms = zip_longest(self.axial_polynomial, other.axial_polynomial, fillvalue=0.0)
        return FormErrors(self.harmonics + other.harmonics, tuple(a + b for a, b in terms))
