module String exposing (String, append, fromInt, fromFloat, join, length, toInt)

import Basics exposing (..)
import Maybe exposing (Maybe)

type String = String

append : String -> String -> String
append = Elm.Kernel.String.append

fromInt : Int -> String
fromInt = Elm.Kernel.String.fromInt

fromFloat : Float -> String
fromFloat = Elm.Kernel.String.fromFloat

join : String -> List String -> String
join = Elm.Kernel.String.join

length : String -> Int
length = Elm.Kernel.String.length

toInt : String -> Maybe Int
toInt = Elm.Kernel.String.toInt
