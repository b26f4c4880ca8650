"""The language server. `handlers` and `server` speak the protocol; the rest runs behind them."""
