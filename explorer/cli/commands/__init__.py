"""The subcommands, one to a file. To add one, write a file that defines a `COMMAND`, and list it here."""

from explorer.cli.commands import compare, diagram, distance, export, serve, site

COMMANDS = (serve.COMMAND, diagram.COMMAND, compare.COMMAND, export.COMMAND, distance.COMMAND, site.COMMAND)
