(* A duplication copies the object before it computes the new values. *)
class base = object (self)
  val mutable x = 0
  val y = 0
  method x = x
  method bump = x <- x + 1; x
  method direct = {< y = (x <- 5; 1) >}
  method by_message = {< y = self#bump >}
  method by_function f = {< y = f () + 1 >}
  method listed = {< x = (x <- 7; x + 1) >}
end
class heir = object
  inherit base
  val mutable z = 0
  method z = z
  method! bump = z <- z + 3; z
end
let direct = let o = new base in let copy = o#direct in 10 * copy#x + o#x
let by_message = let o = new heir in let copy = o#by_message in 10 * copy#z + o#z
let by_function = let o = new base in let copy = o#by_function (fun () -> o#bump) in 10 * copy#x + o#x
let listed = let o = new base in let copy = o#listed in 10 * copy#x + o#x
let result = ((direct * 100 + by_message) * 100 + by_function) * 100 + listed
