"""The front end for Elm 0.19."""
