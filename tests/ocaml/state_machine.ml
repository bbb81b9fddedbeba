class virtual state = object
  method virtual next : bool -> state
  method accepting = false
end
class parity (even : bool) = object (self)
  inherit state
  method next bit = if bit then new parity (not even) else (self :> parity)
  method! accepting = even
end
let rec run (s : state) n = if n = 0 then s#accepting else run (s#next (n mod 2 = 1)) (n / 2)
let () = ()
let _ = run (new parity true) 0
let result = begin if run (new parity true) 27 then 1 else 0 end
