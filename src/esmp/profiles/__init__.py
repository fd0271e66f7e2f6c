"""Finds and reads profiles: the built-in ones beside this file, and users' TOML files."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from esmp.core.rules.book import Check, Rule, describe, rules_of
from esmp.errors import EsmpError, nearest, quoted, refusal
from esmp.formats.sources import load, named
from esmp.formats.xml.catalogue import is_document
from esmp.model.profile import Profile
from esmp.support.files import marked_encoding

ProfileSource: TypeAlias = Profile | str | os.PathLike[str] | None
"""A loaded profile, the name of a built-in one, the path of a TOML file, or None for the default."""

_BUILT_IN_PATHS = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
_NAME_OF_EVERY_LAMBDA = "<lambda>"


def load_profile(profile: ProfileSource = None, *, rules: Iterable[Check] = ()) -> Profile:
    """Loads a profile, which holds one market's terms.

    Args:
        profile: The name of a built-in profile such as `de`, the path of a TOML file, or a `Profile` that is
            loaded already. None gives the default profile.
        rules: Your own rules, to add to the built-in ones. The `[rules]` table of the TOML file may then set
            their severities too.

    Returns:
        The `Profile`, which every function takes as its `profile`.
    """
    if not isinstance(profile, Profile | str | os.PathLike | None):
        wanted = "the name of a built-in profile, the path of a TOML file, or a Profile"
        raise EsmpError(f"profile: expected {wanted}, not {type(profile).__name__}")
    if isinstance(profile, Profile):
        return _with_user_rules(profile, rules)
    defaults = _with_user_rules(Profile(), rules)
    if profile is None:
        return defaults
    return _read_profile(_path_of(profile, Path()), defaults, extended_by=())


def built_in_with_local_codes() -> list[Profile]:
    """Loads those of the built-in profiles that add local codes."""
    return [load_profile(name) for name, path in _BUILT_IN_PATHS.items() if b"[local_codes]" in path.read_bytes()]


def as_built_in(profile: Profile) -> Profile:
    """Returns the profile with all its local codes marked as coming from a built-in profile, and not from a user."""
    return replace(profile, _built_in_codes=profile.local_codes)


def _with_user_rules(profile: Profile, checks: Iterable[Check]) -> Profile:
    """Returns the profile with those of the user's rules added that it does not have yet."""
    if not isinstance(checks, Iterable):
        raise EsmpError(f"rules: expected a list of functions, not {type(checks).__name__}")
    for check in checks:
        if not callable(check):
            raise EsmpError(f"rules: {quoted(check)} is not a function")
        if check not in profile.own_rules:
            _check_user_rule(describe(check), profile)
            profile = replace(profile, own_rules=(*profile.own_rules, check))
    return profile


def _check_user_rule(rule: Rule, profile: Profile) -> None:
    """Raises if the rule has the name of one that it may not replace, or is marked with a class that is no document."""
    taken_names = {other.name for other in rules_of(profile) if not other.user_may_override}
    if rule.name in taken_names and rule.name != _NAME_OF_EVERY_LAMBDA:
        raise EsmpError(f"there is a rule named {rule.name} already: give your function another name")
    for marked_class in rule.classes:
        if not is_document(object.__new__(marked_class)):
            cause = f"rule {rule.name} applies to {marked_class.__name__}, which is no installed class of document"
            raise EsmpError(f"{cause}: name the class of the whole document")


def _path_of(name_or_path: str | os.PathLike[str], folder: Path) -> Path:
    """Returns the file of the built-in profile with this name, or else the file at this path from `folder`."""
    if isinstance(name_or_path, str) and name_or_path in _BUILT_IN_PATHS:
        return _BUILT_IN_PATHS[name_or_path]
    path = folder / name_or_path
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise EsmpError(
            f"the profile {quoted(path)} is neither a file nor built in;"
            f" did you mean {nearest(str(name_or_path), _BUILT_IN_PATHS)}? Built in: {', '.join(_BUILT_IN_PATHS)}"
        )
    return path


def _read_profile(path: Path, defaults: Profile, extended_by: tuple[Path, ...]) -> Profile:
    """Reads a TOML file, and lays its settings over the profile that it extends, or else over `defaults`.

    `extended_by` holds the files whose `extends` led to this one, so that a circle is noticed.
    """
    from esmp.profiles.settings import apply_settings  # Imported here, so that other runs start sooner.

    data = load(path).data
    with named(str(path)):
        if path.resolve() in extended_by:
            raise refusal("the profiles extend each other in a circle", element="extends")
        settings = _parse_toml(data)
        base = defaults
        if "extends" in settings:
            base_name = settings["extends"]
            if not isinstance(base_name, str) or not base_name:
                raise refusal("give one profile's name or path, in quotes", element="extends")
            base = _read_profile(_path_of(base_name, path.parent), defaults, (*extended_by, path.resolve()))
        profile = apply_settings(base, settings)
    return as_built_in(profile) if path in _BUILT_IN_PATHS.values() else profile


def _parse_toml(data: bytes) -> dict[str, Any]:
    """Returns the settings in a TOML file, whatever line ends and byte order mark its editor gave it."""
    import tomllib

    try:
        text = data.decode(marked_encoding(data) or "utf-8")
        settings = tomllib.loads(re.sub("\r\n?", "\n", text) + "\n")
        repr(settings)  # Raises here for a value that is too long or too deep for a later error to quote.
    except UnicodeDecodeError as error:
        line_number = data.count(b"\n", 0, error.start) + 1
        raise refusal("this is not UTF-8: save it so", line_number) from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refusal(f"this is not TOML: {error}") from None
    except ValueError:
        raise refusal("a number has thousands of digits: give a smaller one") from None
    return settings
