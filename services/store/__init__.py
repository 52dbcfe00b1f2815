"""What is kept: uploads with their pinned readings, recent analyses, jobs and their results."""

from services.config import Config
from services.store.database import Database
from services.store.datasets import Dataset, Datasets
from services.store.faults import StoreError
from services.store.jobs import JobQueue
from services.store.recents import Recents
from services.store.results import Results

__all__ = ["Dataset", "Store", "StoreError"]


class Store:
    """The database and its repositories. Nothing is opened or created before the first use."""

    def __init__(self, config: Config) -> None:
        self.database = Database(config)
        self.datasets = Datasets(self.database, config.storage_mb)
        self.recents = Recents(self.database)
        self.jobs = JobQueue(self.database)
        self.results = Results(self.database)
