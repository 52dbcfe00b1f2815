"""The `lagscope` command, and `python -m lagscope`."""

from cli import main

if __name__ == "__main__":
    main()
