class virtual animal = object
  method virtual legs : int
end
let make legs = object inherit animal method legs = legs end
class virtual ['product] factory = object (self)
  method virtual make : int -> 'product
  method pair = fun combine -> (combine (self#make 2) (self#make 4) : int)
end
class zoo = object
  inherit [animal] factory
  method make n = make n
end
let result = (new zoo)#pair (fun a b -> a#legs * 10 + b#legs)
