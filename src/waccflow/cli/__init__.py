"""The command line. Each command's module is imported only when it runs, so that `--help` is instant."""

import importlib
import sys
from collections.abc import Sequence

from waccflow import collector
from waccflow.cli.arguments import parse


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 fine, 1 invalid input or failed run, 2 wrong usage."""
    arguments = parse(list(sys.argv[1:] if argv is None else argv))
    collector.collect_less_often()
    from waccflow.findings import Findings, InvalidInputError
    from waccflow.findings.render import as_text

    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        module = importlib.import_module(f"waccflow.cli.{arguments.module}")
        return int(getattr(module, arguments.command)(arguments))
    except InvalidInputError as error:
        for finding in Findings(error.findings).grouped():
            print(as_text(finding, getattr(arguments, "dataset", None) or ""), file=sys.stderr)
    except BrokenPipeError:
        sys.stdout = sys.stderr
    except OSError as error:
        print(f"error: {error.filename or 'a file'}: {error.strerror}.", file=sys.stderr)
    except KeyboardInterrupt:
        print("Interrupted. The same command finishes the work.", file=sys.stderr)
    return 1
