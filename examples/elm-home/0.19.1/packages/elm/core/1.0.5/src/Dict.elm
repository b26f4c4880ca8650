module Dict exposing (Dict, empty, singleton, get, insert, keys, size, union)

import Basics exposing (..)
import Maybe exposing (Maybe)

type Dict k v = Dict

empty : Dict k v
empty = Elm.Kernel.Dict.empty

singleton : comparable -> v -> Dict comparable v
singleton = Elm.Kernel.Dict.singleton

get : comparable -> Dict comparable v -> Maybe v
get = Elm.Kernel.Dict.get

insert : comparable -> v -> Dict comparable v -> Dict comparable v
insert = Elm.Kernel.Dict.insert

keys : Dict k v -> List k
keys = Elm.Kernel.Dict.keys

size : Dict k v -> Int
size = Elm.Kernel.Dict.size

union : Dict comparable v -> Dict comparable v -> Dict comparable v
union = Elm.Kernel.Dict.union
