"""The front end for the .tcb language."""
