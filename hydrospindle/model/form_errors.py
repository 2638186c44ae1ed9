"""Form errors of the bore or the journal. Positive values are a larger radius."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Harmonic:
    """The radial deviation amplitude * cos(order * phi - phase)."""

    order: int
    amplitude: float
    phase: float = 0.0


@dataclass(frozen=True)
class FormErrors:
    """Harmonics around a surface, plus a polynomial in s = z / length + 1/2 along it."""

    harmonics: tuple[Harmonic, ...] = ()
    axial_polynomial: tuple[float, ...] = ()
