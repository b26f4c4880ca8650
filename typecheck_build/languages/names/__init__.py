"""Where a module's text declares and mentions names, for references, rename and `tcb unused`."""
