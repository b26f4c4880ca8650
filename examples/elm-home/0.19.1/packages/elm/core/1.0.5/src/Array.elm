module Array exposing (Array, empty)

type Array a = Array

empty : Array a
empty = Elm.Kernel.Array.empty
