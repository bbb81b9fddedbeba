class base = object (self)
  method name = 1
  method describe = self#name * 10
end
class left = object inherit base as b method! describe = b#describe + 1 end
class right = object inherit base as b method! describe = b#describe + 2 method! name = 2 end
class both = object (self)
  inherit left as l
  inherit! right as r
  method! describe = l#describe * 100 + r#describe
  method twice = (fun f -> f () + f ()) (fun () -> l#describe)
end
let result = (new both)#describe * 100 + (new both)#twice
