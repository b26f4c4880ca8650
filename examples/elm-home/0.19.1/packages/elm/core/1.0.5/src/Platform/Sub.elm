module Platform.Sub exposing (Sub, none, batch, map)

type Sub msg = Sub

none : Sub msg
none = Elm.Kernel.PlatformSub.none

batch : List (Sub msg) -> Sub msg
batch = Elm.Kernel.PlatformSub.batch

map : (a -> msg) -> Sub a -> Sub msg
map = Elm.Kernel.PlatformSub.map
