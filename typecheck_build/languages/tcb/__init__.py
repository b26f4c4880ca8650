"""The front end of the .tcb language, and the one to copy for a language of your own."""
