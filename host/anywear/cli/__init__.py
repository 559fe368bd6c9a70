"""The `anywear` command. Each module here is a subcommand, named `command` inside it."""

import importlib
import os
import pkgutil
import sys

import click

from anywear.cli.views.terminal import Terminal, guard_streams
from anywear.support.errors import AnywearError
from anywear.support.feedback import shown_to

_INTERRUPTED = 130


class _LazyGroup(click.Group):
    """Imports one subcommand only, so that `stream` does not wait for scikit-learn."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [m.name for m in pkgutil.iter_modules(__path__) if not m.ispkg]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{__name__}.{cmd_name}").command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="anywear")
def anywear() -> None:
    """Strap an IMU board on any way round, and it tells you what its wearer is doing."""


def main() -> None:
    guard_streams()
    try:
        with shown_to(Terminal()):
            sys.exit(anywear.main(prog_name="anywear", standalone_mode=False, color=True))
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except click.Abort:
        sys.exit(_INTERRUPTED)
    except AnywearError as error:
        sys.exit(f"Error: {error}")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
    except OSError as error:
        subject = f"{error.filename}: " if error.filename else ""
        sys.exit(f"Error: {subject}{error.strerror or error}")
    except MemoryError:
        sys.exit("Error: out of memory. Use fewer or shorter recordings.")
