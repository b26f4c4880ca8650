module List exposing (..)

import Basics exposing (..)
import Maybe exposing (Maybe)

infix right 5 (::) = cons

cons : a -> List a -> List a
cons = Elm.Kernel.List.cons

map : (a -> b) -> List a -> List b
map = Elm.Kernel.List.map

filter : (a -> Bool) -> List a -> List a
filter = Elm.Kernel.List.filter

foldl : (a -> b -> b) -> b -> List a -> b
foldl = Elm.Kernel.List.foldl

foldr : (a -> b -> b) -> b -> List a -> b
foldr = Elm.Kernel.List.foldr

head : List a -> Maybe a
head = Elm.Kernel.List.head

length : List a -> Int
length = Elm.Kernel.List.length

repeat : Int -> a -> List a
repeat = Elm.Kernel.List.repeat

reverse : List a -> List a
reverse = Elm.Kernel.List.reverse

sort : List comparable -> List comparable
sort = Elm.Kernel.List.sort

sum : List number -> number
sum = Elm.Kernel.List.sum

isEmpty : List a -> Bool
isEmpty = Elm.Kernel.List.isEmpty
