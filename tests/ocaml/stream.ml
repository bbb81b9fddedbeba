class naturals n = object
  method head : int = n
  method tail = new naturals (n + 1)
end
class mapped f (s : naturals) = object
  method head : int = f s#head
  method tail = new mapped f s#tail
end
let rec take k s = if k = 0 then 0 else s#head + take (k - 1) s#tail
let result = take 4 (new mapped (fun x -> x * x) (new naturals 1))
