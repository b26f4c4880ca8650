module Debug exposing (..)

import String exposing (String)

todo : String -> a
todo = Elm.Kernel.Debug.todo

toString : a -> String
toString = Elm.Kernel.Debug.toString
