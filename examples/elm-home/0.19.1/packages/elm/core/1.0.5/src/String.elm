module String exposing (String, append, fromInt, fromFloat, join, length, toInt, isEmpty, toFloat, trim)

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

isEmpty : String -> Bool
isEmpty = Elm.Kernel.String.isEmpty

toFloat : String -> Maybe Float
toFloat = Elm.Kernel.String.toFloat

trim : String -> String
trim = Elm.Kernel.String.trim
