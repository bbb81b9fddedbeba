class counter = object
  val n = 0
  method get = n
  method inc = {< n = n + 1 >}
end
class undoable = object (self : 'self)
  inherit counter as super
  val undo = fun (me : 'self) -> me
  method! inc = (super#inc)#remember self
  method remember (old : 'self) = {< undo = fun _ -> old >}
  method back = undo self
end
let result = (new undoable)#inc#inc#inc#back#inc#back#back#get
