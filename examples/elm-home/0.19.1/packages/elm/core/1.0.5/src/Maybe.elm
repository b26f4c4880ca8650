module Maybe exposing (..)

type Maybe a = Just a | Nothing

withDefault : a -> Maybe a -> a
withDefault = Elm.Kernel.Maybe.withDefault

map : (a -> b) -> Maybe a -> Maybe b
map = Elm.Kernel.Maybe.map

andThen : (a -> Maybe b) -> Maybe a -> Maybe b
andThen = Elm.Kernel.Maybe.andThen
