"""Thermal growth of the parts around the film. Temperatures are in kelvin."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WarmPart:
    """A part of one temperature: its own or, if that is None, the film's."""

    expansion: float
    temperature: float | None


@dataclass(frozen=True)
class Growth:
    """The parts, and the temperature at which the clearance was measured and adjusted.

    Attributes:
        supplied: The film's temperature before the heat balance has raised it.
    """

    reference: float
    supplied: float
    journal: WarmPart
    bore: WarmPart
    housing: WarmPart

    @property
    def follows_film(self) -> bool:
        """Whether the gap depends on the heat balance."""
        return any(part.temperature is None for part in (self.journal, self.bore, self.housing))

    def opening(self, rise: float) -> float:
        """How much wider a free bore's gap is, in radii, in a film that has warmed so much."""
        return self._strain(self.bore, rise) - self._strain(self.journal, rise)

    def mismatch(self, rise: float) -> float:
        """The strain by which the sleeve outgrows its seat."""
        return self._strain(self.bore, rise) - self._strain(self.housing, rise)

    def _strain(self, part: WarmPart, rise: float) -> float:
        return part.expansion * ((part.temperature or self.supplied + rise) - self.reference)
