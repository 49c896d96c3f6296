"""What a percentage is a percentage of."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from budgetc.diagnostics import AlreadyReported, Location, quoted, suggestion
from budgetc.spec.budget import Base
from budgetc.spec.estimates import Estimate
from budgetc.spec.units import exact, ratio

_GENERAL = ("reading", "value")
_DWARFED = 10


@dataclass
class Bases:
    constants: Mapping[str, Base | None]
    components: Mapping[str, Estimate | None]
    """In both, None stands for a faulty one."""
    result: Base | None = None
    """Of a flat budget."""
    result_known: bool = True
    used: set[str] = field(default_factory=set)

    def named(self, name: str, at: Location) -> Base | None:
        self.used.add(name)
        if name in self.constants:
            if (constant := self.constants[name]) is None:
                raise AlreadyReported
            return constant
        if name not in self.components:
            return None
        if (component := self.components[name]) is None:
            raise AlreadyReported
        if component.value is None:
            raise at.error("relative", f"{quoted(name)} has no value to be relative to; give it one")
        return Base(name, component.value, component.unit)

    def find(self, name: str | None, at: Location, own: Base | None, *, result_too: bool = True) -> Base:
        if name and (base := self.named(name, at)):
            return base
        if name and name not in _GENERAL:
            hint = suggestion(name, [*self.constants, *self.components, *_GENERAL])
            raise at.error("relative", f"no constant or component {quoted(name)} exists to be relative to{hint}")
        fix = "name the base, as in `0.01 % of reading` with a constant `reading`"
        if own:
            if not own.value:
                raise at.error("relative", f"this is relative to a {own.name} of zero, so it would vanish; {fix}")
            return own
        if base := self.named("reading", at):
            return base
        if result_too and not self.result_known:
            raise AlreadyReported
        if not result_too or self.result is None:
            absolute = ", or if it is absolute, state that as its `unit`" * (result_too and not name)
            raise at.error("relative", f"there is no value for this percentage to be relative to; {fix}{absolute}")
        if self._dwarfing:
            raise at.error(
                "relative",
                f"this would be relative to the result, a small difference beside {quoted(self._dwarfing)}; "
                f"name the base, as in `0.01 % of {self._dwarfing}`, or declare a constant `reading`",
            )
        return self.result

    @cached_property
    def _dwarfing(self) -> str | None:
        assert self.result
        terms = [(component, component.coefficient) for component in self.components.values() if component]
        for component, coefficient in terms:
            terms += [(part, coefficient * part.coefficient) for part in component.parts]
            if component.value:
                factor = ratio(component.unit, self.result.unit) or coefficient
                if abs(exact(component.value) * factor) >= _DWARFED * abs(exact(self.result.value)):
                    return component.name
        return None
