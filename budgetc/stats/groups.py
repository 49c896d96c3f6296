"""Things that are linked, directly or through others."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

_Thing = TypeVar("_Thing", bound=Hashable)


def connected(links: Iterable[Iterable[_Thing]]) -> list[list[_Thing]]:
    """Each link joins all its members. Groups and members keep the order in which they first appear."""
    leader: dict[_Thing, _Thing] = {}

    def find(thing: _Thing) -> _Thing:
        while leader.setdefault(thing, thing) != thing:
            leader[thing] = leader[leader[thing]]
            thing = leader[thing]
        return thing

    for link in links:
        roots = [find(member) for member in link]
        for root in roots[1:]:
            leader[root] = roots[0]
    groups: dict[_Thing, list[_Thing]] = {}
    for thing in list(leader):
        groups.setdefault(find(thing), []).append(thing)
    return list(groups.values())
