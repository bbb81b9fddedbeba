class point x = object
  val x = x
  method x = x
  method move d = {< x = x + d >}
end
class circle (c : point) r = object
  val center = c
  method center = center
  method radius : int = r
  method move d = {< center = center#move d >}
  method recenter p = {< center = p >}
end
class ring c r = object inherit circle c r method hole = r / 2 end
let reach (c : circle) = c#center#x + c#radius
let result = reach (((new ring (new point 1) 10)#recenter (new point 5))#move 2 :> circle)
