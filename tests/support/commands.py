"""The command line, called in this process."""

from typer.testing import CliRunner

from offduty.cli import app


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
