"""The `bipath` command. Installed launchers name `explorer.cli:main`, so that name stays."""

from explorer.cli.command import main

__all__ = ["main"]
