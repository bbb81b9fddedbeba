class virtual expr = object
  method virtual eval : int -> int
  method virtual derive : expr
end
class const n = object
  inherit expr
  method eval _ = n
  method derive = (new const 0 :> expr)
end
class var = object
  inherit expr
  method eval x = x
  method derive = new const 1
end
class sum (a : expr) (b : expr) = object
  inherit expr
  method eval x = a#eval x + b#eval x
  method derive = new sum a#derive b#derive
end
class product a b = object
  inherit expr
  method eval x = a#eval x * b#eval x
  method derive = new sum (new product a#derive b) (new product a b#derive)
end
let x = new var
let result = (new sum (new product x (new product x x)) (new const 4))#derive#eval 5
