class virtual nat = object (self)
  method virtual fold : (int -> int) -> int -> int
  method virtual plus : nat -> nat
  method to_int = self#fold (fun n -> n + 1) 0
end
class succ (n : nat) = object
  inherit nat
  method fold f z = f (n#fold f z)
  method plus m = new succ (n#plus m)
end
class zero = object
  inherit nat
  method fold _ z = z
  method plus m = m
end
let two = new succ (new succ (new zero))
let result = ((two#plus two)#plus two)#to_int
