"""An incremental, parallel type checker for Elm and for .tcb."""
