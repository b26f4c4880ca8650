module Platform.Cmd exposing (Cmd, none, batch, map)

type Cmd msg = Cmd

none : Cmd msg
none = Elm.Kernel.PlatformCmd.none

batch : List (Cmd msg) -> Cmd msg
batch = Elm.Kernel.PlatformCmd.batch

map : (a -> msg) -> Cmd a -> Cmd msg
map = Elm.Kernel.PlatformCmd.map
