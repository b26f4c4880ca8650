"""One file for each feature, with a function `register`. `lsp/app.py` lists them."""
