"""Thermal growth of the parts around the film. Temperatures are in kelvin."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WarmPart:
    """A part at a uniform temperature.

    Attributes:
        expansion: The coefficient of thermal expansion, in 1/K.
        temperature: The part's temperature in K, or None if it follows the film's.
    """

    expansion: float
    temperature: float | None


@dataclass(frozen=True)
class Growth:
    """The parts whose thermal growth changes the gap.

    Attributes:
        reference: The temperature at which the clearance was measured and adjusted, in K.
        supplied: The film's temperature before the heat balance has raised it, in K.
    """

    reference: float
    supplied: float
    journal: WarmPart
    bore: WarmPart
    housing: WarmPart

    @property
    def follows_film(self) -> bool:
        """Return whether the gap depends on the heat balance."""
        return any(part.temperature is None for part in (self.journal, self.bore, self.housing))

    def opening(self, rise: float) -> float:
        """Return the widening of a free bore's gap over its radius, `rise` K above the supply."""
        return self._strain(self.bore, rise) - self._strain(self.journal, rise)

    def mismatch(self, rise: float) -> float:
        """Return the strain by which the sleeve outgrows its seat, `rise` K above the supply."""
        return self._strain(self.bore, rise) - self._strain(self.housing, rise)

    def _strain(self, part: WarmPart, rise: float) -> float:
        return part.expansion * ((part.temperature or self.supplied + rise) - self.reference)
