class virtual shape = object (self)
  method virtual area : int
  method virtual scale : int -> shape
  method bigger (other : shape) = self#area > other#area
end
class rectangle w h = object
  inherit shape
  method area = w * h
  method scale k = (new rectangle (k * w) (k * h) :> shape)
end
class square s = object
  inherit rectangle s s
  method side : int = s
end
let largest (a : shape) (b : shape) = if a#bigger b then a else b
let result = ((largest (new square 3 :> shape) (new rectangle 2 4))#scale 2)#area
