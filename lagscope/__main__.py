"""The `lagscope` command, and `python -m lagscope`."""

import sys

from lagscope._shadows import LIBRARY, refuse_shadows


def main() -> None:
    """Run the command, once it is sure that its packages are Lagscope's own."""
    try:
        refuse_shadows((*LIBRARY, "cli", "app"))
    except ImportError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    import cli

    cli.main()


if __name__ == "__main__":
    main()
