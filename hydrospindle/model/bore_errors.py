"""Form errors of the bore. Positive values open the gap."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Harmonic:
    """The radial deviation amplitude * cos(order * phi - phase)."""

    order: int
    amplitude: float
    phase: float = 0.0


@dataclass(frozen=True)
class BoreErrors:
    """Harmonics around the bore, plus a polynomial in s = z / length + 1/2 along it."""

    harmonics: tuple[Harmonic, ...] = ()
    axial_polynomial: tuple[float, ...] = ()
