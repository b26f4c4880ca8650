"""Row equations: solving them, and discharging them from a signature's evidence."""
