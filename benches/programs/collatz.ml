let rec length n steps =
  if n = 1 then steps else length (if n mod 2 = 0 then n / 2 else 3 * n + 1) (steps + 1)
let rec longest n best =
  if n = 0 then best else let here = length n 0 in longest (n - 1) (if here > best then here else best)
let () = print_int (longest 99999 0)
