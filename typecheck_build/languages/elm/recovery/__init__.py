"""Error recovery for Elm. It is imported only when a text is damaged or unusually laid out."""
