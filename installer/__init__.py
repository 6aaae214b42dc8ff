"""Set-up, freezing and packaging. Nothing here is part of the installed program."""
