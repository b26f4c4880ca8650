module Main exposing (receipt)

import Cart


receipt : String
receipt =
    Cart.add { name = "tea", cents = 250, count = 2 } []
        |> Cart.total
        |> String.fromInt
