class interval low high = object (self)
  method low : int = low
  method high : int = high
  method wider other = if other#high - other#low > high - low then other else self
end
class named low high name = object
  inherit interval low high
  method name : int = name
end
let result = ((new named 1 3 10)#wider (new named 0 9 20))#name
