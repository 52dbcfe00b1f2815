"""Alembic's entry point: migrate over the connection that `upgrade` holds."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], render_as_batch=True)
context.run_migrations()
