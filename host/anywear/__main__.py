"""`python -m anywear`."""

from anywear.cli import main

if __name__ == "__main__":
    main()
