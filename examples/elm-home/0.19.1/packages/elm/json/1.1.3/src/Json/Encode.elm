module Json.Encode exposing (Value, int)

type Value = Value

int : Int -> Value
int = Elm.Kernel.JsonEncode.int
