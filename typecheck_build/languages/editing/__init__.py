"""What an editor needs from a module's text, which may be half typed. Nothing here can fail."""
