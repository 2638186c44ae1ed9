"""A class for each kind of restrictor, which holds all that is particular to that kind."""

from typing import get_args

from hydrospindle.model.restrictors.capillary import Capillary
from hydrospindle.model.restrictors.controllers import ConstantFlow, Membrane, ProgressiveFlow
from hydrospindle.model.restrictors.lands import SelfCompensating, Unrestricted
from hydrospindle.model.restrictors.orifice import DrilledOrifice, Orifice

type AnyRestrictor = (
    Capillary
    | Orifice
    | DrilledOrifice
    | ConstantFlow
    | ProgressiveFlow
    | Membrane
    | SelfCompensating
    | Unrestricted
)
RESTRICTOR_KINDS: dict[str, type[AnyRestrictor]] = {
    each.kind: each for each in get_args(AnyRestrictor.__value__)
}
