module Platform.Cmd exposing (Cmd, none)

type Cmd msg = Cmd

none : Cmd msg
none = Elm.Kernel.PlatformCmd.none
