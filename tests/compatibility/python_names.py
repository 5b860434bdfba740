"""Describe what `lexguess` exports, and the classes that its results hold.

A class that is not exported has no public name, so it is described inside the member that holds it.
"""

import dataclasses
import inspect
import typing
from functools import cached_property

_PROTOCOLS = ("__str__", "__iter__", "__len__", "__getitem__", "__contains__", "__call__")
_ORDER = "__lt__"


def exported_names(package):
    """Return the description of each name in a package's `__all__`."""
    exported = {name: getattr(package, name) for name in package.__all__}
    describer = _Describer(package.__name__, exported)
    return {name: describer.export(value) for name, value in exported.items()}


def parameters(function):
    """Return how each parameter can be given: at which place, whether by name, and its default."""
    found = {}
    given = (p for p in inspect.signature(function).parameters.values() if p.name != "self")
    for place, parameter in enumerate(given, 1):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            found["*" if parameter.kind == parameter.VAR_POSITIONAL else "**"] = {}
            continue
        facts = found[parameter.name] = {}
        if parameter.kind != parameter.KEYWORD_ONLY:
            facts["place"] = place
        if parameter.kind != parameter.POSITIONAL_ONLY:
            facts["by name"] = True
        if parameter.default is parameter.empty:
            facts["required"] = True
        else:
            facts["default"] = repr(parameter.default)
    return found


class _Describer:
    def __init__(self, package, exported):
        self._package, self._exported = package, exported

    def export(self, value):
        if not inspect.isclass(value):
            return self._function(value, ())
        return {"parameters": parameters(value)} | self._class(value, ())

    def _is_ours(self, value):
        return inspect.isclass(value) and value.__module__.partition(".")[0] == self._package

    def _function(self, function, outer):
        return {"parameters": parameters(function)} | self._held(function, "return", outer)

    def _class(self, cls, outer):
        outer = (*outer, cls)
        facts = {
            f"is a {base.__name__}": True for base in (Exception, tuple) if issubclass(cls, base)
        }
        fields = getattr(cls, "_fields", ())
        if dataclasses.is_dataclass(cls):
            fields = [field.name for field in dataclasses.fields(cls)]
            if cls.__hash__:
                facts["hashable"] = True
        if issubclass(cls, tuple):
            facts["length"] = len(fields)  # One more would break `tags, form = …`.
        members = {name: self._held(cls, name, outer) for name in fields if name[0] != "_"}
        own = (name for base in cls.__mro__ if self._is_ours(base) for name in vars(base))
        for name in sorted(set(own) - set(fields)):
            member = inspect.getattr_static(cls, name)
            if name in (*_PROTOCOLS, _ORDER):
                members[name] = {}
            elif name[0] == "_":
                continue
            elif isinstance(member, property | cached_property):
                getter = member.fget if isinstance(member, property) else member.func
                members[name] = self._held(getter, "return", outer)
            elif callable(bound := getattr(cls, name)):
                members[f"{name}()"] = self._function(bound, outer)
                if isinstance(member, classmethod | staticmethod):
                    members[f"{name}()"]["on the class"] = True
        return facts | {"members": members}

    def _held(self, owner, name, outer):
        """Describe the package's classes in one annotation of a class or a function."""
        hint = typing.get_type_hints(owner, localns=self._exported).get(name)
        names = {value: key for key, value in self._exported.items()}
        held = {}
        for cls in self._classes_in(hint):
            if cls in names:
                held[names[cls]] = {}
            elif cls not in outer:
                unnamed = sum(key.startswith("class ") for key in held)
                held[f"class {unnamed + 1}"] = self._class(cls, outer)
        return {"holds": held} if held else {}

    def _classes_in(self, hint):
        if self._is_ours(hint):
            yield hint
        for argument in typing.get_args(hint):
            yield from self._classes_in(argument)
