module Basics exposing (
    Int, Float, Bool(..), Order(..), Never
    , identity, always, never, not, negate, abs, max
    , min, compare, modBy, toFloat, round, sqrt, pi
    , (<|), (|>), (||), (&&), (==), (/=), (<), (>), (<=), (>=)
    , (++), (+), (-), (*), (^), (/), (//), (<<), (>>)
    )

infix right 0 (<|) = applyLeft
infix left 0 (|>) = applyRight
infix right 2 (||) = either
infix right 3 (&&) = both
infix non 4 (==) = same
infix non 4 (/=) = differ
infix non 4 (<) = below
infix non 4 (>) = above
infix non 4 (<=) = atMost
infix non 4 (>=) = atLeast
infix right 5 (++) = join
infix left 6 (+) = plus
infix left 6 (-) = minus
infix left 7 (*) = times
infix right 8 (^) = power
infix left 7 (/) = over
infix left 7 (//) = quotient
infix left 9 (<<) = after
infix right 9 (>>) = before

type Int = Int

type Float = Float

type Bool = True | False

type Order = LT | EQ | GT

type Never = Never Never

identity : a -> a
identity = Elm.Kernel.Basics.identity

always : a -> b -> a
always = Elm.Kernel.Basics.always

never : Never -> a
never = Elm.Kernel.Basics.never

not : Bool -> Bool
not = Elm.Kernel.Basics.not

negate : number -> number
negate = Elm.Kernel.Basics.negate

abs : number -> number
abs = Elm.Kernel.Basics.abs

max : comparable -> comparable -> comparable
max = Elm.Kernel.Basics.max

min : comparable -> comparable -> comparable
min = Elm.Kernel.Basics.min

compare : comparable -> comparable -> Order
compare = Elm.Kernel.Basics.compare

modBy : Int -> Int -> Int
modBy = Elm.Kernel.Basics.modBy

toFloat : Int -> Float
toFloat = Elm.Kernel.Basics.toFloat

round : Float -> Int
round = Elm.Kernel.Basics.round

sqrt : Float -> Float
sqrt = Elm.Kernel.Basics.sqrt

pi : Float
pi = Elm.Kernel.Basics.pi

applyLeft : (a -> b) -> a -> b
applyLeft = Elm.Kernel.Basics.applyLeft

applyRight : a -> (a -> b) -> b
applyRight = Elm.Kernel.Basics.applyRight

either : Bool -> Bool -> Bool
either = Elm.Kernel.Basics.either

both : Bool -> Bool -> Bool
both = Elm.Kernel.Basics.both

same : a -> a -> Bool
same = Elm.Kernel.Basics.same

differ : a -> a -> Bool
differ = Elm.Kernel.Basics.differ

below : comparable -> comparable -> Bool
below = Elm.Kernel.Basics.below

above : comparable -> comparable -> Bool
above = Elm.Kernel.Basics.above

atMost : comparable -> comparable -> Bool
atMost = Elm.Kernel.Basics.atMost

atLeast : comparable -> comparable -> Bool
atLeast = Elm.Kernel.Basics.atLeast

join : appendable -> appendable -> appendable
join = Elm.Kernel.Basics.join

plus : number -> number -> number
plus = Elm.Kernel.Basics.plus

minus : number -> number -> number
minus = Elm.Kernel.Basics.minus

times : number -> number -> number
times = Elm.Kernel.Basics.times

power : number -> number -> number
power = Elm.Kernel.Basics.power

over : Float -> Float -> Float
over = Elm.Kernel.Basics.over

quotient : Int -> Int -> Int
quotient = Elm.Kernel.Basics.quotient

after : (b -> c) -> (a -> b) -> a -> c
after = Elm.Kernel.Basics.after

before : (a -> b) -> (b -> c) -> a -> c
before = Elm.Kernel.Basics.before
