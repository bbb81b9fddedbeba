let counter = 100
class counter = object method start = counter end
class point x0 = object
  val mutable x = x0
  method x = x + 0
  method set n = x <- n
  method plus (point : point) = new point (x + point#x)
end
let point = new point 1
class heir = object inherit point 5 method twice = x <- 2 * x; x end
class origin = point 0
let abscissa (p : #point) = p#x
let shifted point = new point (point#x + 10)
let local = let heir = new heir in heir#twice + (new heir)#x
let result =
  counter + (new counter)#start + (new point 2)#x + (point#plus point)#x + abscissa (new origin)
  + (shifted point)#x + local
