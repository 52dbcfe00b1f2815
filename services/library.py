"""The data that links refer to, and the analyses of it."""

import threading
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import Any

from cachetools import LRUCache, cached

from analytics.analysis import Analysis
from analytics.core.effort import abandon
from analytics.core.errors import InputError
from analytics.heading import series_name
from analytics.reading import Reading, Survey, read, read_each, survey
from analytics.reading.limits import MAX_BYTES
from analytics.settings import Params, Settings, stages
from analytics.settings.reading import ReadingOptions
from services.config import Config
from services.examples import EXAMPLES
from services.store import Dataset, Store, StoreError
from services.store.keys import digest

CACHE_BYTES = 300_000_000
ENTRY_BYTES = 200_000  # Charged for every entry, which bounds their number.
LARGE_FILE_BYTES = 5_000_000
LARGE_FILES_AT_ONCE = 2
MAX_NAME = 120  # Characters kept of an upload's name.

TOO_LARGE = (
    f"The file is larger than the limit of {MAX_BYTES >> 20} MB. "
    "Keep only the columns and rows that you need, and try again."
)


@dataclass(frozen=True)
class Outline:
    """A series in words: its name with any keys and sheet, its frequency, and its extent."""

    name: str
    frequency: str
    extent: str


class Library:
    """The stored data, and its readings and analyses.

    An upload is read once for each choice of reading options, and that reading is pinned.
    """

    def __init__(self, config: Config) -> None:
        self.config = config
        self.store = Store(config)
        self._large_files = threading.Semaphore(LARGE_FILES_AT_ONCE)
        self._recall: Callable[[Hashable, Callable[[], Any]], Any] = cached(
            LRUCache(CACHE_BYTES, getsizeof=_size),
            key=lambda key, compute: key,
            condition=threading.Condition(),
        )(lambda key, compute: compute())

    def add(
        self, content: bytes, name: str, settings: Settings | None = None, owner: str | None = None
    ) -> Params:
        """Store a file and pin its reading. Returns the parameters that open it.

        A file that needs a choice from the analyst opens on the Data tab, unless it is for a
        batch. One that no choice could make readable is refused.
        """
        if len(content) > MAX_BYTES:
            raise InputError(TOO_LARGE)
        settings = settings or Settings()
        options, regressors = settings.reading, settings.inputs.columns
        try:
            pins = {pin_key(options, regressors): read(content, options, regressors).to_bytes()}
        except InputError as error:
            if error.setting is None and not error.actions:
                raise
            pins = {}
            if settings.navigation.tab != "batch":
                settings = settings.changed({"tab": "data"})
        return self.keep(content, name, settings, owner, pins)

    def keep(
        self,
        content: bytes,
        name: str,
        settings: Settings,
        owner: str | None,
        pins: Mapping[str, bytes],
    ) -> Params:
        """Store a file whose readings are resolved already."""
        id = self.store.datasets.add(content, _plain_name(name), owner, pins)
        return settings.changed({"data": id}).to_params()

    def dataset(self, id: str | None) -> Dataset:
        """Look up a dataset. The store is asked every time, so all processes see a deletion."""
        if id is None:
            raise InputError("No data is open. Drop a file on the page, or pick an example.")
        if id in EXAMPLES:
            return Dataset(id, EXAMPLES[id].title)
        return self.store.datasets.get(id)

    @contextmanager
    def opened(self, id: str | None) -> Iterator[bytes]:
        """Yield a dataset's original bytes. A large file holds its turn until the block ends."""
        dataset = self.dataset(id)
        with self.turn(dataset.stored_bytes):
            if dataset.is_example:
                yield EXAMPLES[dataset.id].content()
            else:
                yield self.store.datasets.content(dataset.id)

    @contextmanager
    def turn(self, size: int) -> Iterator[None]:
        """Make large files take turns, since reading one takes several times its size in memory."""
        if size < LARGE_FILE_BYTES:
            yield
        else:
            with self._large_files:
                yield

    def analysis(self, settings: Settings) -> Analysis:
        """The analysis that these settings describe."""

        def read_columns(columns: tuple[str, ...]) -> Reading:
            try:
                return self.reading(settings, columns)
            except StoreError as fault:  # It must not pass for a column that cannot be read.
                abandon(fault)

        return Analysis(self.reading(settings, settings.inputs.columns), settings, read_columns)

    def reading(self, settings: Settings, regressors: Sequence[str] = ()) -> Reading:
        """The series that the settings select, with other columns of the file beside it."""
        dataset, options = self.dataset(settings.source.data), settings.reading
        key = ("reading", dataset.id, options, *regressors)
        found = self._recall(key, lambda: self._resolve(dataset, options, regressors))
        if isinstance(found, InputError):
            raise InputError(str(found), found.setting, found.actions)
        return found

    def each_series(
        self, settings: Settings, warn: Callable[[str], None] | None = None
    ) -> Generator[tuple[str, Settings, InputError | None], None, None]:
        """Yield every series of a file: its name, settings and any error.

        Each is pinned as it is read, so that the file is parsed once.
        """
        dataset, regressors = self.dataset(settings.source.data), settings.inputs.columns
        with self.opened(dataset.id) as content:
            for name, options, found in read_each(
                content, settings.reading, settings.batch.by, regressors, warn
            ):
                error = found if isinstance(found, InputError) else None
                if isinstance(found, Reading) and not dataset.is_example:
                    key = pin_key(options, regressors)
                    self.store.datasets.pin(dataset.id, key, found.to_bytes())
                yield name, replace(settings, reading=options), error

    def survey(self, settings: Settings) -> Survey:
        """What was understood of the file, even when no series can be read from it."""
        id = self.dataset(settings.source.data).id

        def look() -> Survey:
            with self.opened(id) as content:
                return survey(content, settings.reading)

        try:
            return self.reading(settings).survey
        except StoreError:
            raise
        except InputError:
            return self._recall(("survey", id, settings.reading), look)

    def outline(self, params: Params) -> Outline | None:
        """Outline the series that some settings select, if it has been read already.

        Long lists ask for this, so no upload is read for it, and no values are kept.
        """

        def sketch(settings: Settings) -> Outline:
            id = settings.source.data or ""
            if id in EXAMPLES:
                reading = self.reading(settings)
            elif pinned := self.store.datasets.pinned(id, pin_key(settings.reading)):
                reading = Reading.from_bytes(pinned)
            else:
                raise InputError("This series has not been read.")
            name, series = series_name(settings, reading.series), reading.series
            if len(reading.survey.sheets) > 1:
                name += f" in {reading.survey.guesses['sheet']}"
            return Outline(name, series.frequency, series.extent)

        with suppress(InputError):
            own = Settings.from_params({name: params.get(name) for name in stages.READING})
            return self._recall(("outline", own.source, own.reading), lambda: sketch(own))
        return None

    def close(self) -> None:
        """Drop the connections."""
        self.store.database.close()

    def _resolve(
        self, dataset: Dataset, options: ReadingOptions, regressors: Sequence[str]
    ) -> Reading | InputError:
        """Fetch a pinned reading, or read the file and pin that.

        A refusal is returned, so that it is remembered and a large file is refused once.
        """
        key = pin_key(options, regressors)
        if not dataset.is_example and (pinned := self.store.datasets.pinned(dataset.id, key)):
            return Reading.from_bytes(pinned)
        with self.opened(dataset.id) as content:
            try:
                reading = read(content, options, regressors)
            except InputError as error:
                return InputError(str(error), error.setting, error.actions)
        if dataset.is_example:
            return reading
        return Reading.from_bytes(self.store.datasets.pin(dataset.id, key, reading.to_bytes()))


def pin_key(options: ReadingOptions, regressors: Sequence[str] = ()) -> str:
    """Give a pinned reading's key. It omits defaults, so an option added later moves no pin."""
    return digest([options.model_dump(mode="json", exclude_defaults=True), list(regressors)])


def _size(entry: Reading | Survey | Outline | InputError) -> int:
    if not isinstance(entry, Reading):
        return ENTRY_BYTES
    return ENTRY_BYTES + 8 * len(entry.series) * (2 + len(entry.regressors))


def _plain_name(name: str) -> str:
    printable = "".join(filter(str.isprintable, name))
    return PureWindowsPath(printable).name.strip()[:MAX_NAME] or "Untitled data"
