"""What reads Elm that has a syntax error. Sound text never loads it."""
