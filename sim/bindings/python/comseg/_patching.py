"""Puts stand-ins in the place of modules and functions, wherever a driver may have kept them."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from importlib.machinery import ModuleSpec
from types import FunctionType, ModuleType
from typing import Any

Pairs = list[tuple[object, object]]  # of a real thing and its stand-in

# These keep the real clock, for their time-outs and their reports.
_BYSTANDERS = sys.stdlib_module_names | {"_pytest", "pytest_timeout", "pluggy", __package__}


def is_bystander(module_name: str) -> bool:
    return module_name.partition(".")[0] in _BYSTANDERS


def make_package(name: str, **members: object) -> ModuleType:
    module = ModuleType(name)
    vars(module).update(members, __spec__=ModuleSpec(name, None, is_package=True), __path__=[])
    return module


def _places(owner: Any, home: str) -> Iterator[tuple[object, Callable[[object], None]]]:
    """What a module or class holds, with a way to change each; and likewise in its own classes."""
    for name, value in list(vars(owner).items()):
        yield value, partial(setattr, owner, name)
        # isinstance() would wake lazy proxies.
        if type(value) is FunctionType and value.__module__ == home:
            for index, default in enumerate(value.__defaults__ or ()):
                yield default, partial(_set_default, value, index)
            keywords = value.__kwdefaults__ or {}
            for keyword, default in list(keywords.items()):
                yield default, partial(keywords.__setitem__, keyword)
        elif type(owner) is ModuleType and _is_class_of(value, home):
            yield from _places(value, home)


def _is_class_of(value: Any, home: str) -> bool:
    return issubclass(type(value), type) and vars(value).get("__module__") == home


def _set_default(function: FunctionType, index: int, value: object) -> None:
    defaults = function.__defaults__ or ()
    function.__defaults__ = (*defaults[:index], value, *defaults[index + 1 :])


def _swap(new_by_id: Mapping[int, object]) -> None:
    for name, module in list(sys.modules.items()) if new_by_id else ():
        if type(module) is ModuleType and not is_bystander(name):
            for value, put in _places(module, name):
                if id(value) in new_by_id:
                    put(new_by_id[id(value)])


@contextmanager
def _replaced(
    table: dict[str, Any], stand_ins: Mapping[str, object], members: Pairs
) -> Iterator[None]:
    """Replaces entries of a table, and the copies that `import` has made of them and their members.

    The way back also mends the modules that were imported meanwhile.
    """
    reals = {name: table[name] for name in stand_ins if name in table}
    pairs = [(real, stand_ins[name]) for name, real in reals.items() if real] + members
    table.update(stand_ins)
    try:
        _swap({id(real): stand_in for real, stand_in in pairs})
        yield
    finally:
        for name in stand_ins.keys() - reals.keys():
            table.pop(name, None)
        table.update(reals)
        _swap({id(stand_in): real for real, stand_in in pairs})


def replaced_functions(
    module: ModuleType, stand_ins: Mapping[str, object]
) -> AbstractContextManager[None]:
    return _replaced(vars(module), stand_ins, [])


def replaced_modules(stand_ins: Mapping[str, ModuleType]) -> AbstractContextManager[None]:
    members: Pairs = [
        (getattr(sys.modules[name], member), value)
        for name, stand_in in stand_ins.items()
        for member, value in vars(stand_in).items()
        if (callable(value) or type(value) is ModuleType) and hasattr(sys.modules.get(name), member)
    ]
    return _replaced(sys.modules, stand_ins, members)
