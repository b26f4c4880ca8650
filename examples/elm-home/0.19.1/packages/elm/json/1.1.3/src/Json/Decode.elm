module Json.Decode exposing (Decoder, Value, int, lazy, list, map)

import Json.Encode

type Decoder a = Decoder

type alias Value = Json.Encode.Value

int : Decoder Int
int = Elm.Kernel.JsonDecode.int

lazy : (() -> Decoder a) -> Decoder a
lazy = Elm.Kernel.JsonDecode.lazy

list : Decoder a -> Decoder (List a)
list = Elm.Kernel.JsonDecode.list

map : (a -> b) -> Decoder a -> Decoder b
map = Elm.Kernel.JsonDecode.map
