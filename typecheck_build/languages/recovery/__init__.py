"""Error recovery that both parsers share. None of it runs on text that parses."""
