let nil = object (self) method empty = true method head = 0 method tail = self end
let cons h t = object val h = h val t = t method empty = false method head = h method tail = t end
let rec merge a b =
  if a#empty then b
  else if b#empty then a
  else if a#head <= b#head then cons a#head (merge a#tail b)
  else cons b#head (merge a b#tail)
let rec sorted first count =
  if count = 1 then cons (first * first mod 1000003) nil
  else merge (sorted first (count / 2)) (sorted (first + count / 2) (count - count / 2))
let rec checksum l sum = if l#empty then sum else checksum l#tail ((sum * 31 + l#head) mod 1000003)
let () = print_int (checksum (sorted 1 200000) 0)
