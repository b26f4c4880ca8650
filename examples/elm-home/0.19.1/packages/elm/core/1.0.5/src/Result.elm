module Result exposing (..)

type Result error value = Ok value | Err error

withDefault : a -> Result x a -> a
withDefault = Elm.Kernel.Result.withDefault

map : (a -> b) -> Result x a -> Result x b
map = Elm.Kernel.Result.map
