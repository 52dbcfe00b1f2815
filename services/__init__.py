"""Everything with side effects: configuration, the store, jobs and the web server."""
