module Tuple exposing (..)

pair : a -> b -> ( a, b )
pair = Elm.Kernel.Tuple.pair

first : ( a, b ) -> a
first = Elm.Kernel.Tuple.first

second : ( a, b ) -> b
second = Elm.Kernel.Tuple.second

mapSecond : (b -> c) -> ( a, b ) -> ( a, c )
mapSecond = Elm.Kernel.Tuple.mapSecond
