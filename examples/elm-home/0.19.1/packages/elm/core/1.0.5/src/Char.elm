module Char exposing (Char, toUpper)

type Char = Char

toUpper : Char -> Char
toUpper = Elm.Kernel.Char.toUpper
