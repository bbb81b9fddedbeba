class virtual int_list = object (self)
  method virtual empty : bool
  method virtual head : int
  method virtual tail : int_list
  method sum = if self#empty then 0 else self#head + self#tail#sum
  method length = if self#empty then 0 else 1 + self#tail#length
end
class nil = object (self)
  inherit int_list
  method empty = true
  method head = 0
  method tail = (self :> int_list)
end
class cons h t = object
  inherit int_list
  method empty = false
  method head = h
  method tail = t
end
let rec upto n = if n = 0 then new nil else new cons n (upto (n - 1))
let result = (upto 5)#sum * 10 + (upto 3)#length
