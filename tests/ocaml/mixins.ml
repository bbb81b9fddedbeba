class virtual sized = object (self)
  method virtual size : int
  method empty = self#size = 0
end
class virtual weighed = object (self)
  method virtual size : int
  method weight = 3 * self#size
end
class box n = object
  inherit sized
  inherit weighed
  val n = n
  method size = n
  method add = {< n = n + 1 >}
end
let b = (new box 0)#add#add
let result = if b#empty then 0 else b#weight
