"""Questions that the command line and the editor ask of a checked project."""
