class virtual comparable = object (_ : 'a)
  method virtual leq : 'a -> bool
end
class money (x : int) = object
  inherit comparable
  val repr = x
  method value = repr
  method leq p = repr <= p#value
end
class money2 x = object
  inherit money x
  method times k = {< repr = k * repr >}
end
let min (x : #comparable) y = if x#leq y then x else y
let result = (min (new money 13) (new money 3))#value + ((min (new money2 5) (new money2 4))#times 10)#value
