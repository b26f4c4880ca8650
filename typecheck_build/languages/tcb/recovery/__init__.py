"""What reads .tcb that has a syntax error. Sound text never loads it."""
