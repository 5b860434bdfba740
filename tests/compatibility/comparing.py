"""Compare two descriptions of the interface, and say what a user of the older one has lost.

A description is nested dictionaries. Each old key must stay with its value, and new keys are free.
Three keys are special: `required` may go but never come, `choices` may grow, and `types` may stop
being null or absent.
"""

_LACKING = {"null", "absent"}


def losses(old, new, place=""):
    """Return a line for each way in which `new` breaks a promise of `old`."""
    found = []
    for key, was in old.items():
        here, now = f"{place} {key}".strip(), new.get(key)
        if key == "required":
            continue
        if key not in new:
            found.append(f"{here}: is gone")
        elif isinstance(was, dict) and isinstance(now, dict):
            found += losses(was, now, here)
        elif not _holds(key, was, now):
            found.append(f"{here}: was {was!r}, and is {now!r}")
    if new.get("required") is True and not old.get("required"):
        found.append(f"{place}: is now required")
    for key, now in new.items():
        if key not in old and isinstance(now, dict) and now.get("required") is True:
            found.append(f"{place} {key}: is new and required")
    return found


def _holds(key, was, now):
    if key == "choices":
        return set(was) <= set(now)
    if key == "types":
        return set(was) - _LACKING <= set(now) <= set(was)
    return was == now
