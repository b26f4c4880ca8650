"""One file for each feature, with a function `register`. `lsp.app` lists them."""
