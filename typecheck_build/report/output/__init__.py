"""One file an output format. Each has `render`, and may have `render_failure`."""
