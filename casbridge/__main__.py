"""`python -m casbridge` is the same as `casbridge`."""

from casbridge.cli import main

if __name__ == "__main__":
    main()
