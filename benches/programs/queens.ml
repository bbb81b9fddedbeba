let size = 11
let rec place row is_free =
  let rec from column =
    if column = size then 0
    else if is_free row column then
      let still_free r c = c <> column && r - row <> c - column && r - row <> column - c && is_free r c in
      place (row + 1) still_free + from (column + 1)
    else from (column + 1)
  in
  if row = size then 1 else from 0
let () = print_int (place 0 (fun r c -> true) + place 0 (fun r c -> r <> c))
