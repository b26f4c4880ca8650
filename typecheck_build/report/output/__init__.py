"""One file per output format. Each has `render`, and may have `render_failure`."""
