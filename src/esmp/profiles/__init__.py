"""Finds and reads profiles: the built-in ones beside this file, and users' TOML files."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from esmp.core.rules.book import Check, describe, rules_of
from esmp.errors import EsmpError, nearest, quoted, refusal
from esmp.formats.sources import load, named
from esmp.model.profile import Profile
from esmp.support.files import marked_encoding

ProfileSource: TypeAlias = Profile | str | os.PathLike[str] | None

_BUILT_IN = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def load_profile(profile: ProfileSource = None, *, rules: Iterable[Check] = ()) -> Profile:
    """The profile with a built-in name, or the one in a TOML file.

    `rules` are your own. The profile's `[rules]` table may then set their severities too.
    """
    base = profile if isinstance(profile, Profile) else Profile()
    for check in rules:
        if check in base.own_rules:
            continue
        taken = {rule.name for rule in rules_of(base) if not rule.user_may_override}
        if (name := describe(check).name) in taken - {"<lambda>"}:
            raise EsmpError(f"there is a rule named {name} already: give your function another name")
        base = replace(base, own_rules=(*base.own_rules, check))
    if profile is None or isinstance(profile, Profile):
        return base
    return _read(_locate(profile, Path()), base, ())


def _locate(profile: str | os.PathLike[str], folder: Path) -> Path:
    if isinstance(profile, str) and profile in _BUILT_IN:
        return _BUILT_IN[profile]
    if not os.path.exists(folder / profile):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise EsmpError(
            f"the profile {quoted(folder / profile)} is neither a file nor built in;"
            f" did you mean {nearest(str(profile), _BUILT_IN)}? Built in: {', '.join(_BUILT_IN)}"
        )
    return folder / profile


def _read(path: Path, base: Profile, extended_by: tuple[Path, ...]) -> Profile:
    import tomllib

    from esmp.profiles.settings import apply_settings

    data = load(path).data
    with named(str(path)):
        if path.resolve() in extended_by:
            raise refusal("the profiles extend each other in a circle", element="extends")
        try:
            text = data.decode(marked_encoding(data) or "utf-8")
            settings = tomllib.loads(re.sub("\r\n?", "\n", text) + "\n")
            repr(settings)  # An error must be able to quote any value.
        except UnicodeDecodeError as error:
            raise refusal("this is not UTF-8: save it so", data.count(b"\n", 0, error.start) + 1) from None
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise refusal(f"this is not TOML: {error}") from None
        except ValueError:
            raise refusal("a number has thousands of digits: give a smaller one") from None
        if "extends" in settings:
            if not (isinstance(settings["extends"], str) and settings["extends"]):
                raise refusal("give one profile's name or path, in quotes", element="extends")
            base = _read(_locate(settings["extends"], path.parent), base, (*extended_by, path.resolve()))
        return apply_settings(base, settings)
