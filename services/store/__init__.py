"""What is kept: uploads with their pinned readings, recent analyses, and jobs."""

from services.config import Config
from services.store.database import Database
from services.store.datasets import Dataset, Datasets
from services.store.faults import StoreError
from services.store.jobs import JobQueue
from services.store.recents import Recents

__all__ = ["Dataset", "Store", "StoreError"]


class Store:
    """Nothing is opened or created before the first use."""

    def __init__(self, config: Config) -> None:
        self.database = Database(config)
        self.datasets = Datasets(self.database, config.storage_mb)
        self.recents = Recents(self.database)
        self.jobs = JobQueue(self.database)
