type visitor = <number: int -> int; variable: int; plus: int -> int -> int; times: int -> int -> int>
let number n = object method accept (v: visitor) = v#number n end
let variable = object method accept (v: visitor) = v#variable end
let plus a b = object method accept (v: visitor) = v#plus (a#accept v) (b#accept v) end
let times a b = object method accept (v: visitor) = v#times (a#accept v) (b#accept v) end
let rec grow depth =
  if depth = 1 then plus variable (number 3)
  else (if depth mod 2 = 0 then times else plus) (grow (depth - 1)) (grow (depth - 1))
let at x = object
  method number n = n
  method variable = x
  method plus a b = (a + b) mod 10007
  method times a b = a * b mod 10007
end
let rec total e x sum = if x = 0 then sum else total e (x - 1) (sum + e#accept (at x))
let () = print_int (total (grow 12) 1000 0)
