module Set exposing (Set, empty, singleton, size)

import Basics exposing (..)

type Set a = Set

empty : Set a
empty = Elm.Kernel.Set.empty

singleton : comparable -> Set comparable
singleton = Elm.Kernel.Set.singleton

size : Set a -> Int
size = Elm.Kernel.Set.size
