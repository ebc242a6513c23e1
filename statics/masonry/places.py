"""Where joints lie, in the words of the trade."""

from collections.abc import Iterable

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.masonry.assembly import Assembly, Member
from statics.masonry.ground import Foot
from statics.parts.roles import stones_of

ON_THE_GROUND = "the joint on the ground"
_AGAINST = "the joint against "
_PLURALS = {"haunch": "the haunches", "springing": "the springings"}


def listed(words: Iterable[str], most: int = 3, more: str = "more") -> str:
    """The different words as "a, b and c"; or as "a, b and 4 more", if there are over `most`."""
    unique = list(dict.fromkeys(words))
    if len(unique) > most:
        unique = [*unique[: most - 1], f"{len(unique) - most + 1} {more}"]
    all_but_last = ", ".join(unique[:-1])
    return " and ".join(filter(None, [all_but_last, *unique[-1:]]))


def _cut_of(member: Member, joint: int) -> int:
    """The cut of a part in which one of its joints lies; -1 for a joint on its face."""
    cut: int = member.cut.item((member.joints == joint).argmax())
    return cut


def place_in(member: Member, joint: int) -> str:
    """Where a joint lies in a part that it belongs to."""
    cut = _cut_of(member, joint)
    if cut < 0:
        return "a joint on its face"
    return stones_of(member.part).place_of_cut(cut, member.work)


def place_of(assembly: Assembly, joint: int) -> tuple[str, str]:
    """The name of a part that the joint belongs to, and where in that part it lies."""
    members = [assembly.member_of(stone) for stone in assembly.sides[joint].tolist() if stone >= 0]
    for member in members:
        if (cut := _cut_of(member, joint)) >= 0:
            return member.part.name, stones_of(member.part).place_of_cut(cut, member.work)
    where = f"{_AGAINST}“{members[1].part.name}”" if len(members) > 1 else ON_THE_GROUND
    return members[0].part.name, where


def places(assembly: Assembly, joints: Flags | Floats) -> str:
    """Where these joints are: "the crown and the haunches". Weights put the worst part first."""
    chosen = np.flatnonzero(joints)
    if not len(chosen):
        return ""
    chosen = chosen[np.argsort(-np.round(joints[chosen].astype(float), 4), kind="stable")]
    owners = assembly.stone_member[assembly.joints.behind[chosen]]
    own = chosen[owners == owners[0]].tolist()
    # A sample of the joints names all the places, and saves time in a part of many stones.
    sample = [*own[:: len(own) // 32 + 1], *own[-2:]]
    found = [place_of(assembly, joint) for joint in sample]
    name = found[0][0]
    words = list(dict.fromkeys(place for part, place in found if part == name))
    numbers = dict.fromkeys(owners.tolist())
    names = (assembly.members[number].part.name for number in list(numbers)[1:])
    others = [other for other in names if other != name]
    for word, plural in _PLURALS.items():
        if {f"the left {word}", f"the right {word}"} <= set(words):
            words = [plural if text.endswith(word) else text for text in words]
    if len(assembly.members) == 1:
        return listed(words, 3, "more places")
    said = _in_part(name, words)
    more = f"“{others[0]}”" if len(others) == 1 else f"{len(others)} more parts"
    return f"{said}, and also in {more}" if others else said


def _in_part(name: str, words: list[str]) -> str:
    """The places with the name of the part that they are in."""
    own = [text for text in words if text != ON_THE_GROUND and not text.startswith(_AGAINST)]
    if own:
        return f"{listed(own, 3, 'more places')} of “{name}”"
    other = "the ground" if words[0] == ON_THE_GROUND else words[0].removeprefix(_AGAINST)
    return f"the joint between “{name}” and {other}"


def place_named(assembly: Assembly, joint: int) -> str:
    """Where one joint is, with its part if there are several."""
    return places(assembly, np.arange(len(assembly.ends)) == joint)


def foot_name(assembly: Assembly, foot: Foot) -> str:
    """The name of a foot, such as "the left springing of “arch”"."""
    member = assembly.members[foot.member]
    return f"{stones_of(member.part).place_of_cut(foot.cut, member.work)} of “{member.part.name}”"
