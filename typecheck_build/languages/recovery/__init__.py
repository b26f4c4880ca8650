"""What both parsers use after a syntax error. None of it runs on text that parses."""
