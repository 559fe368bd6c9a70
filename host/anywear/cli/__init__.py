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
# As `--help` lists them. A command that is named nowhere here comes last.
_SECTIONS = {
    "To begin": ("demo", "studio"),
    "With a board": ("flash", "stream", "diary", "record", "calibrate", "doctor", "board"),
    "With recordings": ("inspect", "mark", "convert", "train", "evaluate", "predict", "count"),
}


class _LazyGroup(click.Group):
    """Imports one subcommand only, so that `stream` does not wait for scikit-learn."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [m.name for m in pkgutil.iter_modules(__path__) if not m.ispkg]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{__name__}.{cmd_name}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        commands = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        rest = [name for name in commands if not any(name in each for each in _SECTIONS.values())]
        for title, names in (*_SECTIONS.items(), ("For research", rest)):
            with formatter.section(title):
                formatter.write_dl([(name, _summary(commands[name])) for name in names])


def _summary(command: click.Command | None) -> str:
    """The first sentence of its help, whole."""
    return command.get_short_help_str(limit=200) if command else ""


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
