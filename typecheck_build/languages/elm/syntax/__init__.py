"""From the text of an Elm file to declarations, terms and types."""
