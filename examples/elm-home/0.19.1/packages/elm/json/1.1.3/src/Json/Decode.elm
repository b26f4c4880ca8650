module Json.Decode exposing (Decoder, Value, int, lazy, list, map, string, field, succeed, map2)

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

string : Decoder String
string = Elm.Kernel.JsonDecode.string

field : String -> Decoder a -> Decoder a
field = Elm.Kernel.JsonDecode.field

succeed : a -> Decoder a
succeed = Elm.Kernel.JsonDecode.succeed

map2 : (a -> b -> c) -> Decoder a -> Decoder b -> Decoder c
map2 = Elm.Kernel.JsonDecode.map2
