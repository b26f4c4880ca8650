module Cart exposing (Line, add, total)


type alias Line =
    { name : String, cents : Int, count : Int }


add : Line -> List Line -> List Line
add line lines =
    line :: lines


total : List Line -> Int
total lines =
    lines
        |> List.map (\line -> line.cents * line.count)
        |> List.sum
