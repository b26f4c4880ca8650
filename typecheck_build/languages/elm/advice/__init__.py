"""Advice that rests on Elm's syntax and libraries. See `languages.advice` for the method."""
