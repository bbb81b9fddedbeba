let distance (p : < x : int; y : int; .. >) = p#x * p#x + p#y * p#y
let nearer (p : < x : int; y : int; .. >) q = if distance p < distance q then p else q
class point3 x y z = object
  method x : int = x
  method y : int = y
  method z : int = z
end
let result = (nearer (new point3 1 2 30) (new point3 3 4 50))#z + distance (object method x = 1 method y = 1 end)
