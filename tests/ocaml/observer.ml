class virtual ['subject] listener = object
  method virtual notice : 'subject -> int
end
class source n = object (self)
  method level : int = n
  method tell (l : source -> int) = l (self :> source)
end
class doubler = object
  inherit [source] listener
  method notice s = 2 * s#level
end
class loud n = object inherit source (n + 1) method extra = 100 end
let result = (new loud 4)#tell (new doubler)#notice + (new loud 4)#extra
