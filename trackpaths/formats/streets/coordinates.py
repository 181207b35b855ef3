"""What the coordinates of a street file are: degrees on the Earth, or metres in a plane."""

from __future__ import annotations

import re
from enum import Enum
from importlib.util import find_spec

import numpy as np

from ...errors import InputError
from ..io.source import Source, option, shown
from .lines import Floats, Indices
from .map_files import to_degrees

EARTH_RADIUS = 6_371_009  # the mean, in metres

# The words that `crs=` takes beside an EPSG code.
LONGITUDE_FIRST, LATITUDE_FIRST, PLANE = "lonlat", "latlon", "plane"
# GeoJSON without a `crs` member is in degrees by its standard, which not every writer follows.
BY_STANDARD = "standard"

_IN_DEGREES = ("EPSG:4326", "EPSG:4258", "EPSG:4269", "EPSG:4283", "EPSG:4979")
_LONG_STEP = 1  # degree. No street is straight for that long, though a cable or a flight may be.
_LONG_STEP_AT_ORIGIN = 0.1  # The origin lies at sea, so less is enough to raise doubt there.


class Surface(Enum):
    """What points lie on. Those on the Earth are longitude and latitude."""

    EARTH = "longitude and latitude"
    PLANE = "coordinates in a plane"

    def in_space(self, points: Floats) -> Floats:
        """The points in metres, so that nearby points have their true distance."""
        if self is Surface.PLANE:
            return points
        longitude, latitude = np.radians(points).T
        ring = np.cos(latitude)
        unit = [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        return np.asarray(EARTH_RADIUS * np.column_stack(unit))

    def flattened(self, points: Floats) -> Floats:
        """The points in metres on a flat map, which is true to scale near the middle meridian."""
        if self is Surface.PLANE:
            return points
        longitude, latitude = np.radians(points).T
        east = (longitude - np.median(longitude)) * np.cos(latitude)
        return np.asarray(EARTH_RADIUS * np.column_stack([east, latitude]))

    def distances_along(self, points: Floats) -> Floats:
        """The metres from each point to the next: on the Earth, along a great circle."""
        east, north = np.diff(points, axis=0).T
        if self is Surface.PLANE:
            return np.asarray(np.hypot(east, north))
        rings = np.cos(np.radians(points[:, 1]))
        haversine = np.sin(np.radians(north) / 2) ** 2
        haversine += rings[:-1] * rings[1:] * np.sin(np.radians(east) / 2) ** 2
        return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def chosen_system(crs: object) -> str | None:
    """The user's `crs=`, as one of our words or as a code such as "EPSG:25832"."""
    if crs is None:
        return None
    if str(crs).lower() in (LONGITUDE_FIRST, LATITUDE_FIRST, PLANE):
        return str(crs).lower()
    if code := re.fullmatch(r"(?i)(?:(EPSG|ESRI):)?([0-9]{1,9})", str(crs)):
        return f"{(code[1] or 'EPSG').upper()}:{code[2]}"
    raise InputError(
        f"crs is {shown(crs)}; give a code such as 'EPSG:25832', or "
        f"{LONGITUDE_FIRST!r}, {LATITUDE_FIRST!r} or {PLANE!r}"
    )


def locate(
    source: Source, points: Floats, steps: Indices, declared: str | None
) -> tuple[Floats, Surface]:
    """The points as longitude and latitude if they can be, and else as they are.

    `declared` is the system that the file names, if any; the user's `crs=` overrides it. `steps`
    lists the points from which a line leads to the next. Lone points have none, and so no
    lengths to warn of.
    """
    chosen = chosen_system(source.options.crs)
    system = chosen or declared
    if system == PLANE:
        if not chosen and len(steps):
            _warn_of_plane(source, "the coordinates are not longitude and latitude")
        return points, Surface.PLANE
    if system in (None, BY_STANDARD):
        return _by_their_look(source, points, steps, system == BY_STANDARD)
    if system not in (LONGITUDE_FIRST, LATITUDE_FIRST, *_IN_DEGREES):
        return _unprojected(source, points, str(system))
    ordered = points[:, ::-1] if system == LATITUDE_FIRST else points
    if fit_the_globe(ordered):
        return ordered, Surface.EARTH
    if chosen:
        raise source.error(f"the coordinates do not fit the globe as {chosen!r}; check crs=")
    return _by_their_look(source, points, steps, True)


def fit_the_globe(points: Floats) -> bool:
    """Whether these can be longitudes and latitudes. Some files count longitude up to 360."""
    return bool((np.abs(points) <= (360, 90)).all())


def _unprojected(source: Source, points: Floats, system: str) -> tuple[Floats, Surface]:
    if find_spec("pyogrio"):
        return to_degrees(source, points, system), Surface.EARTH
    source.warn(
        f"the coordinates are not longitude and latitude but {system}, so lengths are in their "
        "unit, which is taken to be the metre. To place the streets on the Earth, run "
        "pip install 'trackpaths[geo]'."
    )
    return points, Surface.PLANE


def _by_their_look(
    source: Source, points: Floats, steps: Indices, degrees_expected: bool
) -> tuple[Floats, Surface]:
    """Streets in degrees take tiny steps. A drawing takes long ones, often between integers."""
    sizes = np.abs(points[steps + 1] - points[steps]).max(axis=1)
    usual_step = float(np.median(sizes)) if len(steps) else 0.0
    at_origin = bool((np.abs(points).min(axis=0) <= usual_step / 2).all())
    are_long = usual_step >= (_LONG_STEP_AT_ORIGIN if at_origin else _LONG_STEP)
    are_whole = bool((points == np.round(points)).all())
    if not fit_the_globe(points):
        if (np.abs(points) <= (90, 180)).all() and not are_long and not are_whole:
            source.warn(
                "the coordinates fit the globe only with latitude first, so they were swapped to "
                f"longitude and latitude. If they lie in a plane, pass {option('crs', PLANE)}."
            )
            return points[:, ::-1], Surface.EARTH
        if len(steps):
            _warn_of_plane(source, "the coordinates are not longitude and latitude")
        return points, Surface.PLANE
    if not are_long:
        return points, Surface.EARTH
    beyond_date_line = bool(np.abs(points[:, 0]).max() > 180)
    if beyond_date_line or (not degrees_expected and (are_whole or at_origin)):
        _warn_of_plane(source, "the coordinates do not look like degrees of longitude and latitude")
        return points, Surface.PLANE
    source.warn(
        "the coordinates were read as degrees of longitude and latitude, which makes the lines "
        f"very long. If that is right, pass {option('crs', LONGITUDE_FIRST)}; if they lie in a "
        f"plane, {option('crs', PLANE)}."
    )
    return points, Surface.EARTH


def _warn_of_plane(source: Source, cause: str) -> None:
    source.warn(
        f"{cause}, so lengths are in their unit, which is taken to be the metre. To place the "
        f"streets on the Earth, name their system, as in {option('crs', 'EPSG:25832')}; to keep "
        f"them in a plane, pass {option('crs', PLANE)}."
    )
