"""What a server or a command works with: the data, and the jobs that run on it."""

from services.config import Config
from services.jobs import Jobs
from services.library import Library
from services.tasks import PageWork


class Workspace(Library):
    """A library that can start jobs. A worker, which only runs them, has a plain library."""

    def __init__(self, config: Config, page_work: PageWork | None = None) -> None:
        super().__init__(config)
        self.jobs = Jobs(config, self.store.jobs, page_work)

    def close(self) -> None:
        """Stop the workers and drop the connections."""
        self.jobs.close()
        super().close()
