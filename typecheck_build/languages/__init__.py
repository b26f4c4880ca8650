"""The protocol between the engine and a front end, what front ends share, and the two built in."""
