class vector x y = object (self : 'v)
  val x = x
  val y = y
  method x = x
  method y = y
  method add (o : 'v) = {< x = x + o#x; y = y + o#y >}
  method dot (o : 'v) = x * o#x + y * o#y
  method norm = self#dot self
end
class tagged x y tag = object
  inherit vector x y
  method tag : int = tag
end
let rec times n v = if n = 1 then v else v#add (times (n - 1) v)
let v = times 3 (new tagged 1 2 9)
let result = v#norm * 10 + v#tag
