"""Error recovery for .tcb. It is imported only when a text has errors or is unusually laid out."""
