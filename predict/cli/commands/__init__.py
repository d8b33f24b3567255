"""One module per command. Each has COMMAND (a function or a Typer group) and an ORDER in --help."""
