"""What flag diacritics allow, for the code that follows paths without a transducer."""

from collections.abc import Iterable

FlagState = frozenset[tuple[str, str, bool]]
"""Each feature that is set: its name, its value, and whether it was set positively."""

NO_FLAGS: FlagState = frozenset()


def apply_flags(state: FlagState, flags: Iterable[str]) -> FlagState | None:
    """Return the state after these flags, or None where one of them stops the path."""
    for flag in flags:
        operator, feature, *rest = flag.strip("@").split(".", 2)
        value = rest[0] if rest else ""
        current = next((item for item in state if item[0] == feature), None)
        wanted = (feature, value, True)
        if operator in "RD":
            holds = current == wanted if value else current is not None
            if holds != (operator == "R"):
                return None
            continue
        if operator == "U" and current and current[2] != (current[1] == value):
            return None
        state = state - {current}
        if operator != "C":
            state |= {(feature, value, operator != "N")}
    return state
