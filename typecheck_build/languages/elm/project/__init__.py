"""elm.json, the installed packages, and which modules each may import."""
