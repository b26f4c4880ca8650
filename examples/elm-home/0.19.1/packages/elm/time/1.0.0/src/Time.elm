module Time exposing (Posix, millisToPosix)

type Posix = Posix

millisToPosix : Int -> Posix
millisToPosix = Elm.Kernel.Time.millisToPosix
