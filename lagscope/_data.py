"""The data that a caller gave, and its readings under the options that come."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from analytics.analysis import Analysis
from analytics.core import errors
from analytics.reading import Reading, read
from analytics.reading.limits import MAX_BYTES
from analytics.settings import Settings
from lagscope._calls import caution, worded
from lagscope._errors import InputError
from lagscope._frames import LAYOUT, Frame
from lagscope._future import future_entries
from lagscope._labels import Labels
from lagscope._numbered import disorder, skips
from lagscope._options import Time, as_params, changed, check_names
from services.project_mark import is_project

if TYPE_CHECKING:
    from services.sharing.parcel import Parcel

Given: TypeAlias = (
    pd.Series | pd.DataFrame | ArrayLike | Sequence[float | None] | str | os.PathLike[str]
)
Saved: TypeAlias = str | os.PathLike[str]

_NEED_THE_CLOCK = (
    "start",
    "end",
    "leave_out",
    "event",
    "future_values",
    "origins_from",
    "origins_to",
)


@dataclass(frozen=True, eq=False)
class Data:
    """A caller's data: a file's bytes, or a `frame` written as a file.

    A `project` brings settings and readings.
    """

    name: str
    content: bytes
    frame: Frame | None = None
    project: "Parcel | None" = None
    _read: dict[object, tuple[Reading, Labels]] = field(default_factory=dict)
    _beside: dict[object, Reading] = field(default_factory=dict)

    @classmethod
    def of(cls, given: Given) -> Self:
        if not isinstance(given, str | os.PathLike):
            frame = Frame.of(given)
            stem = re.sub(r"\W+", "-", frame.column or "")[:50].strip("-")
            return cls(f"{stem or 'data'}.csv", frame.content(), frame)
        path = Path(os.path.expanduser(os.fsdecode(given)))  # noqa: PTH111 - as for ~$book.xlsx
        content = _content(path)
        if is_project(content):
            from services.sharing import project

            return cls(path.name, content, project=project.unpack(content))
        return cls(path.name, content)

    def first_settings(
        self, saved: Saved | None, options: Mapping[str, object], known: Collection[str]
    ) -> Settings:
        """Lay the options over the settings of a link or of the project."""
        check_names(options, known)
        settings = Settings()
        if saved is not None:
            settings = self._saved(saved, options, known)
        elif self.project:
            params = self.project.settings.to_params()
            settings = Settings.from_params({n: params[n] for n in params if n in known})
        return self.changed(settings, options)

    def changed(self, settings: Settings, options: Mapping[str, object]) -> Settings:
        """These settings with some options replaced."""
        # The code that a page exports has the layout, and must work with the frame that it shows.
        for name in (name for name in LAYOUT if self.frame and name in options):
            if options[name] is not None and str(options[name]) != str(LAYOUT[name]):
                raise InputError(
                    f"The option {name} says how a file is written. Leave it out.", name
                )
        later = {name: options[name] for name in options if name in _NEED_THE_CLOCK}
        first = {name: options[name] for name in options if name not in later}
        settings = changed(settings, as_params(first, _as_written))
        # Only an option that holds a time has the data read here.
        if "future_values" in later:
            opened = partial(self.opened, settings)
            later["future_values"] = future_entries(later["future_values"], opened)
        return settings.changed(
            as_params(later, lambda time, name: self.opened(settings)[1].text(time, name))
        )

    def settled(self, settings: Settings) -> Settings:
        """Add to the settings the options that read a frame as it was written."""
        return self.frame.settled(settings) if self.frame else settings

    def opened(self, settings: Settings) -> tuple[Analysis, Labels]:
        """Give the analysis and the labels for the caller's index. A new reading may warn."""
        given, settings = settings, self.settled(settings)
        key = (settings.reading, settings.inputs.columns)
        if key not in self._read:
            try:
                reading = self._reading(settings)
            except errors.InputError:
                if doubt := self._doubt(given):  # The guess may be the cause.
                    caution(doubt)
                raise
            labels = Labels.of(reading, self.frame, settings.reading)
            for text in self.notes(reading, given, only_cautions=True):
                caution(text)
            self._read[key] = reading, labels
        reading, labels = self._read[key]
        return Analysis(reading, settings, partial(self._with_columns, settings)), labels

    def _with_columns(self, settings: Settings, columns: tuple[str, ...]) -> Reading:
        """Read columns that the caller has not asked for, and so with no warnings."""
        if (key := (settings.reading, columns)) not in self._beside:
            self._beside[key] = self._reading(
                settings.changed({"regressor": columns, "transfer": None})
            )
        return self._beside[key]

    def notes(self, reading: Reading, given: Settings, only_cautions: bool = False) -> list[str]:
        """Word what the reader did, under the caller's settings. A frame has no lines to name."""
        in_memory = self.frame is not None
        notes = [
            worded(one.text if in_memory else str(one), one.setting, one.actions, in_memory)
            for one in (reading.cautions if only_cautions else reading.notes)
        ]
        if self.frame and given.reading.time is None:
            undated = reading.survey.guesses.get("time") == "none"
            order = disorder(self.frame.index) if undated else None
            notes += filter(None, [self._doubt(given), order])
        if self.frame and reading.series.times is None and skips(self.frame.index):
            notes.append(
                "The index skips some numbers, and the rows were taken one after another. If "
                "those are gaps, reindex the data to keep them. If not, reset its index."
            )
        return notes

    def _doubt(self, given: Settings) -> str | None:
        said = given.reading.time or given.reading.first_date
        return self.frame.doubt if self.frame and not said else None

    def _reading(self, settings: Settings) -> Reading:
        options, columns = settings.reading, settings.inputs.columns
        if self.project is None:
            if self.frame:
                self.frame.check_labels(settings)
                self.frame.check_steps(options)
            reading = read(self.content, options, columns)
            if self.frame:
                self.frame.check_finite([reading.series.name, *columns])
            return reading
        from services.library import pin_key

        if pinned := self.project.pins.get(pin_key(options, columns)):
            return Reading.from_bytes(pinned)
        return read(self.project.content, options, columns)

    def _saved(
        self, saved: Saved, options: Mapping[str, object], known: Collection[str]
    ) -> Settings:
        from services.sharing.saved import applied

        if not isinstance(saved, str | os.PathLike):
            raise InputError(
                "The option settings takes a link, or a project file's path.", "settings"
            )
        if self.frame:
            # A frame knows its own layout and times, and a Series is its own column.
            own = [*LAYOUT, "time"] if self.frame.time else [*LAYOUT]
            if self.frame.levels < 2 and self.frame.column is not None:
                own += ["column", "where"]
            known = [name for name in known if name not in own]
        settings, cautions = applied(saved, dict.fromkeys(options, ""), known)
        for name, text in cautions.items():
            caution(worded(text, name, (), self.frame is not None))
        return settings


def is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            # A project file holds its readings too. The reader refuses data that is too large.
            return stream.read(3 * MAX_BYTES)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open '{str(path)[:200]}': {reason}. Check the path.") from None


def _as_written(time: Time, option: str) -> str:
    if isinstance(time, pd.Period):
        return str(time).partition("/")[0]
    return pd.Timestamp(time).tz_localize(None).isoformat(" ").removesuffix(" 00:00:00")
